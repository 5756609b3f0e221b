package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.LibraryCalls;
import dev.slotwise.planner.validate.FromRewriter.From;
import dev.slotwise.planner.validate.RowChange.Assignment;
import dev.slotwise.planner.validate.RowChange.Clause;
import dev.slotwise.planner.validate.RowChange.Rows;
import dev.slotwise.planner.validate.RowChange.Verb;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites UPDATE, DELETE and MERGE as the query whose rows the table's writer takes. For DELETE
 * that is the ids of the rows. For the others it is every column, the id of the row to remove or
 * NULL, and whether the columns are a row to add.
 */
final class ChangeRewriter {
  private static final String CLAUSE = "$clause";

  private final QueryRewriter queries;
  private final Syntax syntax;
  private final RowChange change;
  private final List<TableColumn> columns;
  private final SqlNode origin;
  private final From target;

  ChangeRewriter(QueryRewriter queries, RowChange change) {
    this.queries = queries;
    this.syntax = queries.syntax;
    this.change = change;
    RowChange.Target written = change.target();
    columns = written.table().columns();
    origin = at(written.offset());

    QueryRewriter.Query scan = queries.read(origin, sources -> sources.table(change.rows()));
    // The row id has no name here, so that the user cannot reach it.
    target =
        FromRewriter.item(
            new QueryRewriter.Query(scan.node(), scan.names().subList(0, columns.size())),
            FromRewriter.idOf(syntax, origin),
            written.alias() == null ? written.name().parts() : List.of(written.alias()));
  }

  QueryRewriter.Query updateOrDelete() {
    SqlNode source = change.source();
    From from = source == null ? target : join(JoinType.COMMA, source, null);
    ExpressionRewriter expressions = seeing(from);
    Clause clause = change.clauses().get(0);
    List<SqlNode> values =
        clause.verb() == Verb.DELETE
            ? List.of(unnamed(target))
            : Plans.concat(
                updated(clause, expressions), List.of(unnamed(target), constant(Expr.TRUE)));
    SqlNode where = change.condition();
    return select(values, from, where == null ? null : condition(expressions, where, "WHERE"));
  }

  QueryRewriter.Query merge() {
    SqlNode written = requireNonNull(change.source());
    From source = new FromRewriter(queries, null).rewrite(written, null);
    if (has(Rows.TARGET_ONLY)) {
      source = marked(source);
    }
    JoinType type =
        has(Rows.SOURCE_ONLY)
            ? has(Rows.TARGET_ONLY) ? JoinType.FULL : JoinType.RIGHT
            : has(Rows.TARGET_ONLY) ? JoinType.LEFT : JoinType.INNER;
    From from = join(type, new FromRewriter.Given(source, written), change.condition());
    ExpressionRewriter both = seeing(from);

    // For each kind of row, the operands of a CASE that gives the number of its clause.
    Map<Rows, List<SqlNode>> choices = new EnumMap<>(Rows.class);

    List<List<SqlNode>> results = new ArrayList<>();
    for (Clause clause : change.clauses()) {
      ExpressionRewriter expressions =
          switch (clause.rows()) {
            case MATCHED -> both;
            case SOURCE_ONLY -> seeing(source);
            case TARGET_ONLY -> seeing(target);
          };
      SqlNode condition = clause.condition();
      List<SqlNode> choice = choices.computeIfAbsent(clause.rows(), unused -> new ArrayList<>());
      choice.add(
          condition == null ? constant(Expr.TRUE) : condition(expressions, condition, "WHEN"));
      if (clause.verb() != Verb.NOTHING) {
        results.add(result(clause, expressions));
      }
      choice.add(number(clause.verb() == Verb.NOTHING ? 0 : results.size()));
    }
    if (results.isEmpty()) {
      return select(deleted(), from, constant(Expr.FALSE));
    }

    SqlNode clause = firstOf(choices.get(Rows.MATCHED), both);
    for (Rows lone : List.of(Rows.SOURCE_ONLY, Rows.TARGET_ONLY)) {
      if (has(lone)) {
        SqlNode absent =
            both.call(
                "IS NULL", origin, List.of(unnamed(lone == Rows.SOURCE_ONLY ? target : source)));
        clause =
            both.call("CASE", origin, List.of(absent, firstOf(choices.get(lone), both), clause));
      }
    }
    SqlNode kept = new Operators.Kept(CLAUSE).createCall(origin.getParserPosition(), clause);
    List<SqlNode> values = new ArrayList<>();
    for (int i = 0; i < results.get(0).size(); i++) {
      values.add(chosen(results, i, both));
    }
    return select(
        values,
        from,
        changesEveryRow()
            ? both.call("ALWAYS", origin, List.of(kept), unused -> Expr.TRUE)
            : both.call(">", origin, List.of(kept, number(0))));
  }

  /** Whether every row of the join takes a clause that does something. */
  private boolean changesEveryRow() {
    List<Clause> all = change.clauses();
    return has(Rows.MATCHED)
        && all.stream()
            .allMatch(
                clause ->
                    clause.verb() != Verb.NOTHING
                        && all.stream()
                            .anyMatch(
                                last -> last.rows() == clause.rows() && last.condition() == null));
  }

  private boolean has(Rows rows) {
    return change.clauses().stream().anyMatch(clause -> clause.rows() == rows);
  }

  private SqlNode firstOf(@Nullable List<SqlNode> choice, ExpressionRewriter expressions) {
    return choice == null
        ? number(0)
        : expressions.call("CASE", origin, Plans.concat(choice, List.of(number(0))));
  }

  /** One of the writer's values, from the clause that the row took. */
  private SqlNode chosen(
      List<List<SqlNode>> results, int position, ExpressionRewriter expressions) {
    if (results.stream().map(result -> result.get(position)).distinct().count() == 1) {
      return results.get(0).get(position);
    }
    List<SqlNode> operands = new ArrayList<>(List.of(Operators.Kept.read(CLAUSE, number(0))));
    for (int i = 0; i < results.size(); i++) {
      if (i < results.size() - 1) {
        operands.add(number(i + 1));
      }
      operands.add(results.get(i).get(position));
    }
    return expressions.call("SWITCH", origin, operands);
  }

  private List<SqlNode> result(Clause clause, ExpressionRewriter expressions) {
    if (clause.verb() == Verb.DELETE) {
      return deleted();
    }
    return clause.verb() == Verb.UPDATE
        ? Plans.concat(updated(clause, expressions), List.of(unnamed(target), constant(Expr.TRUE)))
        : Plans.concat(
            inserted(clause, expressions), List.of(none(Type.INT64), constant(Expr.TRUE)));
  }

  private List<SqlNode> deleted() {
    return Plans.concat(
        columns.stream().map(column -> none(column.field().type())).toList(),
        List.of(unnamed(target), constant(Expr.FALSE)));
  }

  private List<SqlNode> inserted(Clause clause, ExpressionRewriter expressions) {
    List<Scope.Entry> row = expressions.scope.entries;
    List<Assignment> given = clause.assignments();
    if (clause.verb() == Verb.INSERT_ROW && row.size() != given.size()) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "The source has %d columns, but there are %d to fill".formatted(row.size(), given.size()),
          at(clause.offset()));
    }
    List<Integer> named = given.stream().map(Assignment::column).toList();
    List<SqlNode> values = new ArrayList<>();
    for (TableColumn column : columns) {
      int position = named.indexOf(values.size());
      if (position >= 0 && clause.verb() == Verb.INSERT_ROW) {
        SqlNode place = at(clause.offset());
        SqlNode value = expressions.reference(row.get(position), false, place);
        values.add(ColumnValues.converted(expressions, value, place, column.field()));
      } else {
        values.add(whole(position < 0 ? null : given.get(position).value(), column, expressions));
      }
    }
    return values;
  }

  private List<SqlNode> updated(Clause clause, ExpressionRewriter expressions) {
    List<SqlNode> values = new ArrayList<>();
    for (TableColumn column : columns) {
      int position = values.size();
      List<Assignment> own =
          clause.assignments().stream().filter(each -> each.column() == position).toList();
      values.add(
          own.size() == 1 && own.get(0).fields().isEmpty()
              ? whole(own.get(0).value(), column, expressions)
              : patched(() -> column(target, position), column.field(), own, 0, expressions));
    }
    return values;
  }

  private SqlNode whole(
      @Nullable SqlNode value, TableColumn column, ExpressionRewriter expressions) {
    return value == null
        ? queries.sources.values.defaultOf(column)
        : ColumnValues.assigned(expressions, value, column.field());
  }

  /** A value with some assignments, none of which overlap, made to it or to its fields. */
  private SqlNode patched(
      Supplier<SqlNode> old,
      Field field,
      List<Assignment> assignments,
      int depth,
      ExpressionRewriter expressions) {
    if (assignments.isEmpty()) {
      return old.get();
    }
    Assignment first = assignments.get(0);
    if (first.fields().size() == depth) {
      return ColumnValues.assigned(expressions, requireNonNull(first.value()), field);
    }
    Type type = field.type();
    SqlNode place = at(first.offset());
    List<SqlNode> items = new ArrayList<>();
    for (Field inner : type.fields()) {
      int position = items.size();
      items.add(
          patched(
              () -> new NestedRewriter(expressions).field(old.get(), type, position, place),
              new Field(field.name() + "." + inner.name(), inner.type(), true),
              assignments.stream().filter(each -> each.fields().get(depth) == position).toList(),
              depth + 1,
              expressions));
    }
    String message = "Cannot set a field of " + field.name() + ", which is NULL";
    Expr failure =
        queries
            .calls
            .coercion()
            .convert(queries.calls.bind("ERROR", LibraryCalls.text(message)), type);
    return expressions.call(
        "IF",
        place,
        List.of(
            expressions.call("IS NULL", place, List.of(old.get())),
            constant(failure),
            expressions.call(
                "NEST " + type, place, items, a -> queries.calls.nested().nest(type, a))));
  }

  /** Adds a column with no name that is NULL only where the outer join found no row. */
  private From marked(From source) {
    Scope.Item item = source.items().get(0);
    From inner =
        FromRewriter.item(new QueryRewriter.Query(item.table(), item.columns()), "m", List.of());
    List<SqlNode> values = new ArrayList<>();
    item.columns().forEach(unused -> values.add(column(inner, values.size())));
    values.add(constant(Expr.TRUE));
    return FromRewriter.item(
        new Scope.Item(
            item.id(),
            item.name(),
            item.columns(),
            SqlNodes.select(values, inner.node()),
            item.value()));
  }

  private From join(JoinType type, SqlNode source, @Nullable SqlNode condition) {
    SqlParserPos position = source.getParserPosition();
    return new FromRewriter(queries, null)
        .rewrite(
            new SqlJoin(
                position,
                new FromRewriter.Given(target, origin),
                SqlLiteral.createBoolean(false, position),
                type.symbol(position),
                source,
                (condition == null ? JoinConditionType.NONE : JoinConditionType.ON)
                    .symbol(position),
                condition),
            null);
  }

  private ExpressionRewriter seeing(From from) {
    return new ExpressionRewriter(queries, new Scope(null, from.items(), from.entries()));
  }

  private static SqlNode condition(ExpressionRewriter expressions, SqlNode parsed, String clause) {
    return expressions.call(
        "CONDITION",
        parsed,
        List.of(ColumnValues.ofOneRow(expressions, parsed)),
        a -> expressions.calls.condition(a.get(0), "The condition of " + clause));
  }

  private static QueryRewriter.Query select(
      List<SqlNode> values, From from, @Nullable SqlNode where) {
    return new QueryRewriter.Query(
        SqlNodes.select(values, from.node(), where, null), Collections.nCopies(values.size(), ""));
  }

  /** The column after an item's named ones: the target's row id, or the source's mark. */
  private SqlNode unnamed(From item) {
    return column(item, item.items().get(0).columns().size());
  }

  private SqlNode column(From item, int position) {
    return new SqlIdentifier(
        List.of(item.items().get(0).id(), Scope.columnId(position)), origin.getParserPosition());
  }

  private SqlNode none(Type type) {
    return constant(queries.calls.coercion().convert(Coercion.NULL, type));
  }

  private SqlNode number(int value) {
    return constant(Plans.integer(value));
  }

  private SqlNode constant(Expr value) {
    return ExpressionRewriter.constant(value, origin);
  }

  private static SqlNode at(int offset) {
    return new SqlIdentifier("", new SqlParserPos(1, offset + 1));
  }
}
