<#-- Pipe syntax, and queries that start with FROM. The class Pipe builds their trees. -->

SqlNode FromQuery() :
{
    final SqlParserPos pos;
    final SqlNode from;
}
{
    <QUERY_FROM> { pos = getPos(); } from = FromClause() { return new Trees(pos).selectAll(from, null); }
}

SqlNode Pipes(SqlNode input) :
{
    Pipe pipe = null;
}
{
    (
        LOOKAHEAD(1) <PIPE> {
            if (!input.isA(SqlKind.QUERY)) {
                checkQueryExpression(ExprContext.ACCEPT_NON_QUERY);
            }
            pipe = pipe == null ? new Pipe(input) : pipe;
            pipe.at(getPos());
        }
        PipeOperator(pipe)
    )*
    { return pipe == null ? input : pipe.query(); }
}

void PipeOperator(Pipe pipe) :
{
    final List<SqlNode> items = new ArrayList<SqlNode>();
    final List<SqlNode> keys = new ArrayList<SqlNode>();
    final SqlSelect select;
    final SqlIdentifier name;
    final SqlNodeList order;
    final SqlOperator op;
    SqlNode e;
    SqlNode offset = null;
    boolean ordered = false;
}
{
    select = SqlSelect() {
        if (select.getFrom() != null || select.getWhere() != null || select.getGroup() != null) {
            throw SqlUtil.newContextException(select.getParserPosition(), RESOURCE.illegalQueryExpression());
        }
        pipe.select(select);
    }
|
    e = Where() { pipe.where(e); }
|
    order = OrderBy(true) { pipe.order(order, null, null); }
|
    <LIMIT> e = Expression(ExprContext.ACCEPT_SUB_QUERY)
    [ LOOKAHEAD(1) <OFFSET> offset = Expression(ExprContext.ACCEPT_SUB_QUERY) ]
    { pipe.order(SqlNodeList.EMPTY, e, offset); }
|
    <AS> name = SimpleIdentifier() { pipe.name(name); }
|
    <DISTINCT> { pipe.distinct(); }
|
    op = BinaryQueryOperator()
    e = ParenthesizedExpression(ExprContext.ACCEPT_QUERY) { items.add(e); }
    ( LOOKAHEAD(1) <COMMA> e = ParenthesizedExpression(ExprContext.ACCEPT_QUERY) { items.add(e); } )*
    { pipe.combine(op, items); }
|
    LOOKAHEAD(1) e = Reshaped(pipe.table(false)) { pipe.applied(e); }
|
    LOOKAHEAD({ Pipe.is(getToken(1), "EXTEND") }) <IDENTIFIER>
    AddSelectItem(items) ( LOOKAHEAD(1) <COMMA> AddSelectItem(items) )* { pipe.extend(items); }
|
    LOOKAHEAD({ Pipe.is(getToken(1), "DROP") }) <IDENTIFIER>
    AddSimpleIdentifiers(items) { pipe.change(items, keys, keys); }
|
    LOOKAHEAD({ Pipe.is(getToken(1), "SET") }) <IDENTIFIER>
    AddPipeAssignment(items) ( LOOKAHEAD(1) <COMMA> AddPipeAssignment(items) )* { pipe.change(keys, items, keys); }
|
    LOOKAHEAD({ Pipe.is(getToken(1), "RENAME") }) <IDENTIFIER>
    AddAliased(items) ( LOOKAHEAD(1) <COMMA> AddAliased(items) )* { pipe.change(keys, keys, items); }
|
    LOOKAHEAD({ Pipe.is(getToken(1), "AGGREGATE") }) <IDENTIFIER>
    [ LOOKAHEAD({ getToken(1).kind != GROUP }) AddDirected(items) ( LOOKAHEAD(1) <COMMA> AddDirected(items) )* ]
    [
        LOOKAHEAD(1) <GROUP> [ <AND> <ORDER> { ordered = true; } ] <BY>
        AddDirected(keys) ( LOOKAHEAD(1) <COMMA> AddDirected(keys) )*
    ]
    { pipe.aggregate(items, keys, ordered); }
|
    e = JoinTable(pipe.table(true)) { pipe.applied(e); }
}

void AddPipeAssignment(List<SqlNode> list) :
{
    final SqlIdentifier name;
    final SqlNode e;
}
{
    name = SimpleIdentifier() <EQ> e = Expression(ExprContext.ACCEPT_SUB_QUERY)
    { list.add(SqlStdOperatorTable.AS.createCall(name.getParserPosition(), e, name)); }
}

void AddDirected(List<SqlNode> list) :
{
}
{
    AddSelectItem(list)
    [
        LOOKAHEAD(1) ( <ASC> | <DESC> ) {
            list.add(form(token.kind == ASC ? "$ASC" : "$DESC", getPos(), ImmutableList.of(list.remove(list.size() - 1))));
        }
    ]
}
