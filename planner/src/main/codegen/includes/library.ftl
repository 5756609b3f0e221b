<#-- Bit operators, EXTRACT and the FORMAT of a cast. LibraryWords makes their tokens. -->

<#-- Four levels must fit between the comparisons and +, where Calcite has room for three. -->
JAVACODE SqlOperator bitOperator(String symbol) {
    final int level = symbol.equals("|") ? 34 : symbol.equals("^") ? 35 : symbol.equals("&") ? 36 : 37;
    return new SqlBinaryOperator(symbol, SqlKind.OTHER, 34, true, null, null, null) {
        public int getLeftPrec() { return level; }
        public int getRightPrec() { return level + 1; }
    };
}

void BitOperation(List<Object> list, ExprContext exprContext, Span s) :
{
}
{
    <BIT_OPERATOR> {
        checkNonQueryExpression(exprContext);
        list.add(new SqlParserUtil.ToTreeListItem(bitOperator(token.image), getPos()));
    }
    AddExpression2b(list, ExprContext.ACCEPT_SUB_QUERY)
}

SqlNode ExtractPart() :
{
    final Span s;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
}
{
    <EXTRACT_PART> { s = span(); }
    <LPAREN> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
    <FROM> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY) TimeZone(operands)
    <RPAREN> { return form("$EXTRACT", s.end(this), operands); }
}

void HavingExtreme(List<SqlNode> arguments) :
{
    final Span s;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
}
{
    [
        LOOKAHEAD(1) <HAVING> { s = span(); }
        <IDENTIFIER> { operands.add(new SqlIdentifier(token.image, getPos())); }
        AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
        { arguments.add(form("$HAVING", s.end(this), operands)); }
    ]
}

void TimeZone(List<SqlNode> operands) :
{
}
{
    [ LOOKAHEAD(1) <AT_TIME_ZONE> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY) ]
}
