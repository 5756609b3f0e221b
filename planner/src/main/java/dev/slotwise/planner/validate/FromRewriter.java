package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.QuerySyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites a FROM clause, and works out the names that it gives. */
final class FromRewriter {
  /** A table or a join of tables. */
  record From(SqlNode node, List<Scope.Item> items, List<Scope.Entry> entries) {}

  /** Stands in a parsed join for a side that is already rewritten. */
  static final class Given extends SqlIdentifier {
    private final From from;

    Given(From from, SqlNode origin) {
      super("", origin.getParserPosition());
      this.from = from;
    }
  }

  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  private final QueryRewriter queries;
  private final Syntax syntax;
  private final @Nullable Scope outer;

  FromRewriter(QueryRewriter queries, @Nullable Scope outer) {
    this.queries = queries;
    this.syntax = queries.syntax;
    this.outer = outer;
  }

  /** {@code before} is what a LATERAL subquery here can see. */
  From rewrite(SqlNode node, @Nullable Scope before) {
    if (node instanceof Given given) {
      return given.from;
    }
    if (node instanceof SqlJoin join) {
      return join(regrouped(join), before);
    }
    ValueTables values = new ValueTables(queries);
    SqlNode series = asUnnest(node, before);
    if (series != null) {
      return values.unnest(series, before);
    }
    if (values.isUnnest(node, before)) {
      return values.unnest(node, before);
    }
    List<SqlNode> parts =
        node.getKind() == SqlKind.AS ? ((SqlCall) node).getOperandList() : List.of(node);
    SqlNode table = parts.get(0);
    QueryRewriter.Query query = table(table, before);
    List<String> name =
        parts.size() > 1
            ? ((SqlIdentifier) parts.get(1)).names
            : table instanceof SqlIdentifier identifier ? identifier.names : List.of();
    List<String> columns =
        queries.renamed(query.names(), parts.size() > 2 ? Util.skip(parts, 2) : List.of());
    // As in PostgreSQL, the alias of a series also names its column.
    if (parts.size() == 2
        && table.getKind() == SqlKind.COLLECTION_TABLE
        && columns.equals(List.of(Sources.SERIES))) {
      columns = name;
    }
    return values.item(
        new QueryRewriter.Query(query.node(), columns), idOf(syntax, table), name, before);
  }

  /** A comma binds more loosely than JOIN, which shows only where the right side is kept. */
  private static SqlJoin regrouped(SqlJoin join) {
    SqlJoin above = join;
    boolean keepsRight = false;
    while (above.getLeft() instanceof SqlJoin left && above.getJoinType() != JoinType.COMMA) {
      keepsRight |= above.getJoinType() == JoinType.RIGHT || above.getJoinType() == JoinType.FULL;
      if (left.getJoinType() == JoinType.COMMA && keepsRight) {
        SqlJoin comma = SqlNode.clone(left);
        comma.setRight(withFirst(join, left));
        return comma;
      }
      above = left;
    }
    return join;
  }

  private static SqlNode withFirst(SqlJoin join, SqlJoin comma) {
    if (join == comma) {
      return comma.getRight();
    }
    SqlJoin copy = SqlNode.clone(join);
    copy.setLeft(withFirst((SqlJoin) join.getLeft(), comma));
    return copy;
  }

  /**
   * A series of dates or times, or one that reads columns, as an UNNEST; null for any other item.
   */
  private @Nullable SqlNode asUnnest(SqlNode node, @Nullable Scope before) {
    List<SqlNode> parts =
        node.getKind() == SqlKind.AS ? ((SqlCall) node).getOperandList() : List.of(node);
    if (parts.get(0).getKind() != SqlKind.COLLECTION_TABLE
        || !(((SqlCall) parts.get(0)).operand(0) instanceof SqlCall call)
        || !call.getOperator().getName().equalsIgnoreCase(Sources.SERIES)
        || call.operandCount() < 2) {
      return null;
    }
    ExpressionRewriter expressions =
        new ExpressionRewriter(queries, new Scope(before, List.of(), List.of()));
    List<SqlNode> bounds = expressions.rewrite(call.getOperandList());
    Kind kind = expressions.typeOf(bounds.get(0)).kind();
    String function =
        kind == Kind.DATE
            ? "GENERATE_DATE_ARRAY"
            : kind == Kind.TIMESTAMP ? "GENERATE_TIMESTAMP_ARRAY" : "GENERATE_ARRAY";
    if (function.equals("GENERATE_ARRAY") && bounds.stream().allMatch(Constant.class::isInstance)) {
      return null;
    }
    Trees trees = Trees.at(call);
    SqlNode alias = parts.size() > 1 ? parts.get(1) : trees.name(Sources.SERIES);
    return trees.as(
        trees.call(
            SqlStdOperatorTable.UNNEST, trees.function(function, null, call.getOperandList())),
        alias,
        parts.size() > 2 ? parts.get(2) : alias);
  }

  static From item(QueryRewriter.Query query, String id, List<String> name) {
    return item(new Scope.Item(id, name, query.names(), query.node(), null));
  }

  static From item(Scope.Item item) {
    return new From(
        SqlStdOperatorTable.AS.createCall(
            NOWHERE, item.table(), new SqlIdentifier(item.id(), NOWHERE)),
        List.of(item),
        item.entries());
  }

  /** The name that Calcite knows the item of a table by. */
  static String idOf(Syntax syntax, SqlNode table) {
    // A pivot starts where its own table does.
    boolean pivots = Syntax.is(table, QuerySyntax.PIVOT) || Syntax.is(table, QuerySyntax.UNPIVOT);
    return "t" + syntax.offset(pivots ? ((SqlCall) table).operand(2) : table);
  }

  private QueryRewriter.Query table(SqlNode node, @Nullable Scope before) {
    if (node instanceof SqlIdentifier identifier) {
      return queries.named(identifier);
    }
    if (Syntax.is(node, Syntax.CONSTANT)) {
      Expr path = syntax.constant(node);
      return queries.read(node, sources -> sources.file(null, path, Map.of()));
    }
    if (Syntax.is(node, QuerySyntax.PIVOT) || Syntax.is(node, QuerySyntax.UNPIVOT)) {
      return new Pivots(queries, (SqlCall) node, outer).rewrite();
    }
    if (node.getKind() == SqlKind.COLLECTION_TABLE) {
      return function(((SqlCall) node).operand(0), before);
    }
    if (node.getKind() == SqlKind.LATERAL) {
      QueryRewriter.Query query = queries.query(((SqlCall) node).operand(0), before);
      return new QueryRewriter.Query(
          SqlStdOperatorTable.LATERAL.createCall(NOWHERE, query.node()), query.names());
    }
    return queries.query(node, outer);
  }

  private QueryRewriter.Query function(SqlCall call, @Nullable Scope before) {
    ExpressionRewriter expressions =
        new ExpressionRewriter(queries, new Scope(before, List.of(), List.of()));
    List<Expr> arguments = new ArrayList<>();
    Map<String, Object> options = new LinkedHashMap<>();
    for (SqlNode operand : call.getOperandList()) {
      boolean named = operand.getKind() == SqlKind.ARGUMENT_ASSIGNMENT;
      if (operand.getKind() == SqlKind.EQUALS) {
        throw syntax.error(SqlState.SYNTAX, "Write an option as name => value", operand);
      }
      if (!(expressions.rewrite(named ? ((SqlCall) operand).operand(0) : operand)
          instanceof Constant constant)) {
        throw syntax.unsupported("An argument of a table function that is not constant", operand);
      }
      if (!named) {
        arguments.add(constant.expr());
        continue;
      }
      String option = ((SqlCall) operand).operand(1).toString().toLowerCase(Locale.ROOT);
      Object value = constant.expr() instanceof Expr.Literal literal ? literal.value() : null;
      if (!(value instanceof String || value instanceof Boolean || value instanceof Number)) {
        throw syntax.error(
            SqlState.BAD_ARGUMENT,
            "Option " + option + " must be a string, a number, TRUE or FALSE",
            operand);
      }
      if (options.put(option, value) != null) {
        throw syntax.error(SqlState.SYNTAX, "Option " + option + " is given twice", operand);
      }
    }
    String name = call.getOperator().getName();
    return queries.read(
        call, sources -> sources.function(name, arguments, Collections.unmodifiableMap(options)));
  }

  private From join(SqlJoin join, @Nullable Scope before) {
    From left = rewrite(join.getLeft(), before);
    From right = rewrite(join.getRight(), new Scope(before, left.items(), left.entries()));
    for (Scope.Item item : right.items()) {
      if (left.items().stream()
          .anyMatch(
              other -> other.name().size() == item.name().size() && other.isCalled(item.name()))) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "FROM has two tables named " + Util.last(item.name()) + "; give one an alias",
            join.getRight());
      }
    }
    List<Scope.Item> items = Plans.concat(left.items(), right.items());
    List<Scope.Entry> entries = Plans.concat(left.entries(), right.entries());
    ExpressionRewriter expressions =
        new ExpressionRewriter(queries, new Scope(outer, items, entries));
    JoinType type = join.getJoinType();
    SqlNode given = join.getCondition();
    boolean cross = type == JoinType.COMMA || type == JoinType.CROSS;
    if (given == null
        && !cross
        && !join.isNatural()
        && new ValueTables(queries)
            .isUnnest(join.getRight(), new Scope(before, left.items(), left.entries()))) {
      given = SqlLiteral.createBoolean(true, join.getParserPosition());
    }
    if ((cross || join.isNatural()) != (given == null) || (cross && join.isNatural())) {
      throw syntax.error(
          SqlState.SYNTAX,
          given == null
              ? "This join needs ON or USING; to pair all rows, write CROSS JOIN"
              : "A CROSS or NATURAL join takes neither ON nor USING",
          join.getJoinTypeNode());
    }
    SqlNode condition;
    if (given instanceof SqlNodeList || join.isNatural()) {
      List<Scope.Entry> merged = new ArrayList<>();
      List<SqlNode> tests = new ArrayList<>();
      for (SqlNode column :
          given instanceof SqlNodeList list ? list : commonColumns(left, right, join)) {
        Scope.Entry first = only(left, column, "left");
        Scope.Entry second = only(right, column, "right");
        if (!entries.remove(first) || !entries.remove(second)) {
          throw syntax.error(
              SqlState.INVALID_STATEMENT, "USING names " + column + " twice", column);
        }
        tests.add(
            expressions.call(
                "=",
                column,
                List.of(
                    expressions.reference(first, false, column),
                    expressions.reference(second, false, column))));
        merged.add(
            type == JoinType.FULL
                ? new Scope.Entry(first.name(), Plans.concat(first.origins(), second.origins()))
                : type == JoinType.RIGHT ? second : first);
      }
      entries.addAll(0, merged);
      condition = expressions.call("AND", join, tests);
    } else {
      condition = given == null ? null : expressions.condition(given, "ON");
    }
    SqlNode node =
        new SqlJoin(
            join.getParserPosition(),
            left.node(),
            SqlLiteral.createBoolean(false, NOWHERE),
            (cross ? JoinType.CROSS : type).symbol(NOWHERE),
            right.node(),
            (cross ? JoinConditionType.NONE : JoinConditionType.ON).symbol(NOWHERE),
            condition);
    return new From(node, items, entries);
  }

  private static List<SqlNode> commonColumns(From left, From right, SqlNode origin) {
    return left.entries().stream()
        .map(Scope.Entry::name)
        .filter(
            name ->
                !name.isEmpty()
                    && right.entries().stream()
                        .anyMatch(entry -> entry.name().equalsIgnoreCase(name)))
        .<SqlNode>map(name -> new SqlIdentifier(name, origin.getParserPosition()))
        .toList();
  }

  private Scope.Entry only(From side, SqlNode column, String which) {
    String name = ((SqlIdentifier) column).getSimple();
    List<Scope.Entry> found = new Scope(null, side.items(), side.entries()).find(List.of(), name);
    if (found.isEmpty()) {
      throw syntax.error(
          SqlState.UNKNOWN_COLUMN,
          "The %s side of the join has no column %s%s"
              .formatted(
                  which,
                  name,
                  Spelling.suggest(name, side.entries().stream().map(Scope.Entry::name).toList())),
          column);
    }
    if (found.size() > 1) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "The %s side of the join has several columns named %s".formatted(which, name),
          column);
    }
    return found.get(0);
  }
}
