<#-- Clauses that Calcite lacks or reads differently. QuerySyntax lists the calls that these leave. -->

SqlNode StarChanges(SqlNode star) :
{
    final SqlNodeList replaced = new SqlNodeList(getPos());
    SqlNodeList dropped = SqlNodeList.EMPTY;
}
{
    [ LOOKAHEAD(1) <STAR_EXCEPT> dropped = ParenthesizedSimpleIdentifierList() ]
    [
        LOOKAHEAD(1) <STAR_REPLACE>
        <LPAREN> AddAliased(replaced) ( <COMMA> AddAliased(replaced) )* <RPAREN>
    ]
    {
        return dropped.isEmpty() && replaced.isEmpty()
            ? star
            : form("$STAR", star.getParserPosition(), ImmutableList.of(star, dropped, replaced, SqlNodeList.EMPTY));
    }
}

void AddAliased(List<SqlNode> list) :
{
    SqlNode e;
    final SqlNode name;
}
{
    e = Expression(ExprContext.ACCEPT_SUB_QUERY)
    [
        LOOKAHEAD(1) [ <AS> ] ( name = SimpleIdentifier() | name = Constant() )
        { e = SqlStdOperatorTable.AS.createCall(span().end(e), e, name); }
    ]
    { list.add(e); }
}

List<SqlNode> GroupByAll() :
{
}
{
    <GROUP_BY_ALL> { return ImmutableList.of(form("$ALL", getPos(), ImmutableList.<SqlNode>of())); }
}

SqlNode Patterns() :
{
    final SqlNode word;
    final SqlNodeList list;
}
{
    <LIKE_QUANTIFIER> { word = new SqlIdentifier(token.image, getPos()); }
    ( list = UnnestedList() | list = ParenthesizedQueryOrCommaList(ExprContext.ACCEPT_NONCURSOR) )
    { return form("$PATTERNS", Span.of(word).end(this), ImmutableList.of(word, list)); }
}

SqlNode Reshaped(SqlNode table) :
{
    final SqlNodeList first = new SqlNodeList(getPos());
    final SqlNodeList listed = new SqlNodeList(getPos());
    final List<Object> terms = new ArrayList<Object>();
    final SqlParserPos pos;
    SqlNode nulls = SqlNodeList.EMPTY;
    SqlNode e;
    SqlNodeList names;
    SqlOperator op;
}
{
    e = Sampled(table) { return e; }
|
    (
        <PIVOT_CLAUSE> { pos = getPos(); }
        <LPAREN> AddAliased(first) ( <COMMA> AddAliased(first) )*
        <FOR> AddExpression2b(terms, ExprContext.ACCEPT_SUB_QUERY)
        (
            op = BinaryRowOperator() { terms.add(new SqlParserUtil.ToTreeListItem(op, getPos())); }
            AddExpression2b(terms, ExprContext.ACCEPT_SUB_QUERY)
        )*
        <IN> <LPAREN> AddAliased(listed) ( <COMMA> AddAliased(listed) )* <RPAREN> <RPAREN>
        { e = form("$PIVOT", pos, ImmutableList.of(table, first, SqlParserUtil.toTree(terms), listed)); }
    |
        <UNPIVOT_CLAUSE> { pos = getPos(); }
        [ nulls = SimpleIdentifier() <NULLS> ]
        <LPAREN> names = SimpleIdentifierOrList() <FOR> e = SimpleIdentifier()
        <IN> <LPAREN> AddUnpivoted(listed) ( <COMMA> AddUnpivoted(listed) )* <RPAREN> <RPAREN>
        { e = form("$UNPIVOT", pos, ImmutableList.of(table, names, e, listed, nulls)); }
    )
    [
        [ <AS> ] nulls = SimpleIdentifier() { terms.clear(); terms.add(e); terms.add(nulls); }
        [ names = ParenthesizedSimpleIdentifierList() { terms.addAll(names); } ]
        { e = SqlStdOperatorTable.AS.createCall(pos, terms.toArray(new SqlNode[0])); }
    ]
    { return e; }
}

void AddUnpivoted(List<SqlNode> list) :
{
    SqlNode e;
    final SqlNode label;
}
{
    e = SimpleIdentifierOrList()
    [
        LOOKAHEAD(1) [ <AS> ] label = Expression(ExprContext.ACCEPT_SUB_QUERY)
        { e = SqlStdOperatorTable.AS.createCall(span().end(e), e, label); }
    ]
    { list.add(e); }
}

<#-- The second ON of "a JOIN b JOIN c ON x ON y", which belongs to the last join that has none. -->
SqlNode LateCondition(SqlNode tree) :
{
    final SqlParserPos pos;
    final SqlNode condition;
}
{
    (
        <ON> { pos = getPos(); } condition = Expression(ExprContext.ACCEPT_SUB_QUERY)
    |
        <USING> { pos = getPos(); } condition = ParenthesizedSimpleIdentifierList()
    )
    {
        SqlJoin above = null;
        for (SqlNode node = tree; node instanceof SqlJoin; node = above.getLeft()) {
            SqlJoin join = (SqlJoin) node;
            if (above != null && join.getCondition() == null && !join.isNatural()
                && join.getJoinType() != JoinType.COMMA && join.getJoinType() != JoinType.CROSS) {
                above.setLeft(join.getRight());
                return new SqlJoin(join.getParserPosition(), join.getLeft(), join.isNaturalNode(),
                    join.getJoinTypeNode(), tree, JoinConditionType.ON.symbol(pos), condition);
            }
            above = join;
        }
        throw SqlUtil.newContextException(pos, RESOURCE.illegalJoinExpression());
    }
}

SqlNode Sampled(SqlNode table) :
{
    final SqlParserPos pos;
    final SqlNode amount;
    boolean percent = true;
}
{
    <SAMPLE_CLAUSE> { pos = getPos(); }
    <IDENTIFIER> <LPAREN> amount = Expression(ExprContext.ACCEPT_SUB_QUERY)
    [
        LOOKAHEAD({ Pipe.is(getToken(1), "PERCENT") }) <IDENTIFIER>
    |
        <ROWS> { percent = false; }
    ]
    <RPAREN>
    { return Pipe.sample(table, amount, percent, pos); }
}

void DistinctOn(List<SqlNode> hints) :
{
    final SqlParserPos pos;
    final List<SqlNode> keys = new ArrayList<SqlNode>();
}
{
    [
        LOOKAHEAD(1) <DISTINCT_ON> { pos = getPos(); }
        <LPAREN> AddExpression(keys, ExprContext.ACCEPT_SUB_QUERY)
        ( <COMMA> AddExpression(keys, ExprContext.ACCEPT_SUB_QUERY) )* <RPAREN>
        { hints.add(form("$DISTINCT_ON", pos, keys)); }
    ]
}
