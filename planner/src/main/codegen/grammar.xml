<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes our grammar from Calcite's template, changing the template where it has no hook. A
     missing anchor fails the build. -->
<project name="grammar" default="write">
  <property name="grammar" value="${target}/generated-grammar/javacc/Parser.jj"/>
  <uptodate property="current" targetfile="${grammar}">
    <srcresources>
      <fileset dir="${ours}"/>
      <file file="${calcite.jar}"/>
    </srcresources>
  </uptodate>

  <macrodef name="change">
    <attribute name="anchor"/>
    <attribute name="to"/>
    <sequential>
      <replace file="${target}/codegen/templates/Parser.jj" encoding="UTF-8" token="@{anchor}"
               value="@{to}" failOnNoReplacements="true"/>
    </sequential>
  </macrodef>

  <target name="write" unless="current">
    <unzip src="${calcite.jar}" dest="${target}" overwrite="true">
      <patternset includes="codegen/templates/Parser.jj,codegen/default_config.fmpp"/>
    </unzip>
    <copy todir="${target}/codegen" overwrite="true">
      <fileset dir="${ours}" excludes="grammar.xml"/>
    </copy>

    <!-- WHERE and the other clauses with no FROM. -->
    <change anchor="&lt;FROM&gt; fromClause = FromClause()"
            to="LOOKAHEAD(1, &lt;FROM&gt; | &lt;WHERE&gt; | &lt;GROUP&gt; | &lt;HAVING&gt; | &lt;WINDOW&gt; | &lt;QUALIFY&gt;) ( &lt;FROM&gt; fromClause = FromClause() | { fromClause = null; } )"/>
    <!-- WINDOW after QUALIFY, as well as before. -->
    <change anchor="final SqlNodeList windowDecls;" to="SqlNodeList windowDecls;"/>
    <change anchor="qualify = Qualify()"
            to="qualify = Qualify() [ LOOKAHEAD(&lt;WINDOW&gt;, { windowDecls == null }) windowDecls = Window() ]"/>
    <!-- Named parameters, which TokenFeed numbers. -->
    <change anchor="nDynamicParams++"
        to="token.image.equals(&quot;?&quot;) ? nDynamicParams++ : Integer.parseInt(token.image.substring(1))"/>
    <!-- Pipe syntax, and FROM as the start of a query. -->
    <change anchor="e = OrderByLimitOpt(e)" to="e = OrderByLimitOpt(e) e = Pipes(e)"/>
    <change anchor="e = SqlSelect() { return e; }" to="( e = SqlSelect() | e = FromQuery() ) { return e; }"/>
    <!-- BY NAME and CORRESPONDING. -->
    <change anchor="&lt;UNION&gt;&#10;        (&#10;            &lt;ALL&gt; { return SqlStdOperatorTable.UNION_ALL; }"
            to="&lt;SET_BY_NAME&gt; { return SetByName.of(token.image, getPos()); } | &lt;UNION&gt; ( &lt;ALL&gt; { return SqlStdOperatorTable.UNION_ALL; }"/>
    <!-- The operator ~. -->
    <change anchor="&lt;PLUS&gt; { return SqlStdOperatorTable.UNARY_PLUS; }"
        to="&lt;PLUS&gt; { return SqlStdOperatorTable.UNARY_PLUS; } | &lt;BIT_COMPLEMENT&gt; { return new SqlPrefixOperator(&quot;~&quot;, SqlKind.OTHER, 80, null, null, null); }"/>
    <!-- Any expression as the FORMAT of a cast, and a time zone after it. -->
    <change anchor="format = StringLiteral() { args.add(format); }"
        to="AddExpression(args, ExprContext.ACCEPT_SUB_QUERY) TimeZone(args)"/>
    <!-- FROM 'file'. -->
    <change anchor="tableRef = ExtendedTableRef()" to="tableRef = FileTable()"/>
    <!-- Any expression as the amount of an interval. -->
    <change anchor="e = IntervalLiteralOrExpression()" to="e = Interval()"/>
    <!-- Subscripts and fields, which bind tighter than any operator. -->
    <change anchor="e = Expression3(exprContext) {" to="e = Expression3(exprContext) e = Accesses(e) {"/>
    <!-- SELECT AS STRUCT, and DISTINCT ON. -->
    <change anchor="SqlSelectKeywords(keywords)" to="SqlSelectKeywords(keywords) SelectAs(hints) DistinctOn(hints)"/>
    <change anchor="keyword = AllOrDistinct() { keywords.add(keyword); }"
        to="keyword = AllOrDistinct() { keywords.add(keyword); } SelectAs(hints)"/>
    <!-- IN UNNEST. -->
    <change anchor="nodeList = ParenthesizedQueryOrCommaList(ExprContext.ACCEPT_NONCURSOR)"
        to="( nodeList = UnnestedList() | nodeList = ParenthesizedQueryOrCommaList(ExprContext.ACCEPT_NONCURSOR) )"/>
    <!-- Clauses among the arguments of an aggregate, whose name TokenFeed marks. -->
    <change anchor="call = NamedCall()"
            to="( LOOKAHEAD(&lt;IDENTIFIER&gt;, { getToken(getToken(2).kind == DOT ? 3 : 1).specialToken != null }) call = CollectingCall() | call = NamedCall() )"/>
    <!-- WITH OFFSET. -->
    <change anchor="[ tableRef = Tablesample(tableRef) ]"
        to="[ LOOKAHEAD(1) tableRef = WithOffset(tableRef) ] [ tableRef = Tablesample(tableRef) ]"/>
    <!-- CASE x WHEN evaluates x once. -->
    <change anchor="SqlCase.createSwitched(" to="new SqlCase("/>

    <!-- * EXCEPT and REPLACE. -->
    <change anchor="e = SelectExpression()" to="e = SelectExpression() e = StarChanges(e)"/>
    <!-- Long chains of operators. -->
    <change anchor="return SqlParserUtil.toTree(list);" to="return Chains.toTree(list);"/>
    <!-- GROUP BY ALL. -->
    <change anchor="list = GroupingElementList()"
            to="( list = GroupByAll() | list = GroupingElementList() )"/>
    <!-- PIVOT and UNPIVOT, which follow a table's alias. -->
    <change anchor="[ tableRef = Tablesample(tableRef) ]"
            to="( LOOKAHEAD(1) tableRef = Reshaped(tableRef) )* [ tableRef = Tablesample(tableRef) ]"/>
    <!-- Joins that nest without parentheses. -->
    <change anchor="e = JoinOrCommaTable(e)"
            to="e = JoinOrCommaTable(e) ( LOOKAHEAD(1) e = LateCondition(e) )*"/>
    <!-- Any constant expression in LIMIT and OFFSET. -->
    <change anchor="offsetFetch[1] = UnsignedNumericLiteralOrParam()"
            to="offsetFetch[1] = Expression(ExprContext.ACCEPT_SUB_QUERY)"/>
    <change anchor="{ s.add(this); }&#10;    offsetFetch[0] = UnsignedNumericLiteralOrParam()"
            to="{ s.add(this); } offsetFetch[0] = Expression(ExprContext.ACCEPT_SUB_QUERY)"/>

    <taskdef name="fmpp" classname="fmpp.tools.AntTask"/>
    <fmpp configuration="${target}/codegen/config.fmpp" sourceRoot="${target}/codegen/templates"
          outputRoot="${target}/generated-grammar" quiet="true"/>
  </target>
</project>
