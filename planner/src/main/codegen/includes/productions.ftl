<#-- Our productions. Each leaves a call with a reserved name, which Syntax lists and explains. -->

JAVACODE SqlNode form(String name, SqlParserPos pos, List<SqlNode> operands) {
    return createCall(new SqlIdentifier(name, pos), pos, SqlFunctionCategory.SYSTEM, null, operands);
}

SqlNode Constant() :
{
}
{
    <CONSTANT> { return form("$CONSTANT", getPos(), ImmutableList.<SqlNode>of()); }
}

SqlNode TypedConstant() :
{
    final SqlNode type;
    final SqlNode text;
}
{
    <IDENTIFIER> { type = new SqlIdentifier(token.image, getPos()); }
    text = Constant() {
        return form("$TYPED", Span.of(type, text).pos(), ImmutableList.of(type, text));
    }
}

SqlNode Interval() :
{
    final Span s;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    SqlNode amount;
}
{
    <INTERVAL> { s = span(); }
    (
        LOOKAHEAD(<CONSTANT>) amount = Constant()
    |
        amount = Expression(ExprContext.ACCEPT_SUB_QUERY)
    )
    { operands.add(amount); }
    [
        LOOKAHEAD(1) <INTERVAL_UNIT> { operands.add(new SqlIdentifier(token.image, getPos())); }
        [ LOOKAHEAD(2) <LPAREN> <UNSIGNED_INTEGER_LITERAL> <RPAREN> ]
        [ LOOKAHEAD(1) <TO_UNIT> { operands.add(new SqlIdentifier(token.image.substring("TO".length()), getPos())); } ]
    ]
    { return form("$INTERVAL", s.end(this), operands); }
}

<#-- Only finds where a type's name ends. TypeNames reads it. -->
SqlTypeNameSpec TypeWords() :
{
    final Span s;
}
{
    <IDENTIFIER> { s = span(); }
    (
        LOOKAHEAD(1)
        (
            <IDENTIFIER>
        |
            <WITH>
        |
            <LPAREN> <UNSIGNED_INTEGER_LITERAL> [ <COMMA> <UNSIGNED_INTEGER_LITERAL> ] <RPAREN>
        )
    )*
    { return new SqlUserDefinedTypeNameSpec("type", s.end(this)); }
}

SqlNode FileTable() :
{
    final SqlNode path;
}
{
    path = Constant() { return path; }
}

SqlNode WithVariables() :
{
    final Span s;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    SqlIdentifier name;
}
{
    <WITH_VARIABLES> { s = span(); } <LPAREN>
    (
        LOOKAHEAD(2) name = SimpleIdentifier() <AS> { operands.add(name); }
        AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY) <COMMA>
    )+
    AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
    <RPAREN> { return form("$WITH", s.end(this), operands); }
}
