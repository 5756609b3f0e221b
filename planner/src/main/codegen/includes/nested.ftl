<#-- ARRAY, STRUCT and UNNEST. NestedSyntax lists the calls that these productions leave. -->

SqlTypeNameSpec NestedTypeWords() :
{
}
{
    ( <ARRAY_TYPE> | <STRUCT_TYPE> ) { return new SqlUserDefinedTypeNameSpec("type", getPos()); }
}

SqlNode NestedValue() :
{
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    final Span s;
    SqlNode e;
}
{
    <ARRAY_TYPE> { s = span(); operands.add(new SqlIdentifier(token.image, getPos())); }
    (
        <LPAREN> e = OrderedQueryOrExpr(ExprContext.ACCEPT_QUERY) <RPAREN>
        { return form("$ARRAY_QUERY", s.end(this), ImmutableList.of(e)); }
    |
        <LBRACKET> Elements(operands) { return form("$ARRAY", s.end(this), operands); }
    )
|
    <LBRACKET> { s = span(); operands.add(new SqlIdentifier("ARRAY", getPos())); }
    Elements(operands) { return form("$ARRAY", s.end(this), operands); }
|
    <STRUCT_TYPE> { s = span(); operands.add(new SqlIdentifier(token.image, getPos())); }
    <LPAREN>
    [ LOOKAHEAD(1) AddField(operands) ( LOOKAHEAD(1) <COMMA> AddField(operands) )* ]
    <RPAREN> { return form("$STRUCT", s.end(this), operands); }
}

void Elements(List<SqlNode> list) :
{
}
{
    [
        LOOKAHEAD(1) AddExpression(list, ExprContext.ACCEPT_SUB_QUERY)
        ( LOOKAHEAD(1) <COMMA> AddExpression(list, ExprContext.ACCEPT_SUB_QUERY) )*
    ]
    <RBRACKET>
}

void AddField(List<SqlNode> list) :
{
    SqlNode e;
    final SqlIdentifier name;
}
{
    e = Expression(ExprContext.ACCEPT_SUB_QUERY)
    [
        LOOKAHEAD(1) <AS> name = SimpleIdentifier()
        { e = SqlStdOperatorTable.AS.createCall(span().end(e), e, name); }
    ]
    { list.add(e); }
}

SqlNode Accesses(SqlNode e) :
{
    SqlNode part;
}
{
    (
        LOOKAHEAD(1)
        (
            <LBRACKET> part = Expression(ExprContext.ACCEPT_SUB_QUERY) <RBRACKET>
            { e = form("$SUBSCRIPT", Span.of(e).end(this), ImmutableList.of(e, part)); }
        |
            <DOT> ( <STAR> { part = SqlIdentifier.star(getPos()); } | part = SimpleIdentifier() )
            { e = form("$FIELD", Span.of(e).end(this), ImmutableList.of(e, part)); }
        |
            <CAST_TO> {
                part = new SqlIdentifier("type", new SqlParserPos(1, token.beginColumn + 2, 1, token.endColumn));
                e = SqlStdOperatorTable.CAST.createCall(Span.of(e).end(this), e, part);
            }
        )
    )*
    { return e; }
}

void SelectAs(List<SqlNode> hints) :
{
}
{
    [
        LOOKAHEAD(1) <AS> ( <IDENTIFIER> | <STRUCT_TYPE> )
        { hints.add(new SqlIdentifier(token.image, getPos())); }
    ]
}

SqlNodeList UnnestedList() :
{
    final Span s;
    final SqlNode e;
}
{
    <UNNEST> { s = span(); } <LPAREN> e = OrderedQueryOrExpr(ExprContext.ACCEPT_NONCURSOR) <RPAREN>
    { return new SqlNodeList(ImmutableList.of(SqlStdOperatorTable.UNNEST.createCall(s.end(this), e)), s.end(this)); }
}

SqlNode WithOffset(SqlNode table) :
{
    SqlIdentifier name;
}
{
    <WITH_OFFSET> { name = new SqlIdentifier("offset", getPos()); }
    [ [ <AS> ] name = SimpleIdentifier() ]
    { return form("$WITH_OFFSET", Span.of(table).end(this), ImmutableList.of(table, name)); }
}

SqlCall CollectingCall() :
{
    final SqlIdentifier name;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    final List<SqlNode> order = new ArrayList<SqlNode>();
    SqlLiteral quantifier = null;
    SqlNode limit;
}
{
    name = CompoundIdentifier() <LPAREN>
    [ LOOKAHEAD(1) quantifier = AllOrDistinct() ]
    ( <STAR> { operands.add(SqlIdentifier.star(getPos())); } | AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY) )
    ( LOOKAHEAD(1) <COMMA> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY) )*
    [
        LOOKAHEAD(1)
        (
            <IGNORE> { operands.add(form("$IGNORE_NULLS", getPos(), ImmutableList.<SqlNode>of())); }
        |
            <RESPECT> { operands.add(form("$RESPECT_NULLS", getPos(), ImmutableList.<SqlNode>of())); }
        )
        <NULLS>
    ]
    [
        LOOKAHEAD(1) limit = Where()
        { operands.add(form("$WHERE", limit.getParserPosition(), ImmutableList.of(limit))); }
    ]
    HavingExtreme(operands)
    [
        LOOKAHEAD(1) <ORDER> <BY> OrderItemList(order)
        { operands.add(form("$ORDER_BY", Span.of(order).pos(), order)); }
    ]
    [
        LOOKAHEAD(1) <LIMIT> limit = Expression(ExprContext.ACCEPT_SUB_QUERY)
        { operands.add(form("$LIMIT", limit.getParserPosition(), ImmutableList.of(limit))); }
    ]
    <RPAREN>
    {
        return createCall(name, Span.of(name).end(this), SqlFunctionCategory.USER_DEFINED_FUNCTION,
            quantifier, operands);
    }
}
