package dev.slotwise.planner.read;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Nullability;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.optimize.Optimizer;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.relation.Relation;
import dev.slotwise.planner.statement.ChangeRows;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.text.Parameters;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.Folder;
import dev.slotwise.planner.typing.LibraryCalls;
import dev.slotwise.planner.typing.NestedTypes;
import dev.slotwise.planner.validate.Binder;
import dev.slotwise.planner.validate.RowChange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Takes the query of one statement from text to an optimized relation. */
final class QueryPlanner {
  private final PlanBuilder builder;
  private final Coercion coercion;
  private final Binder binder;

  QueryPlanner(Catalog catalog, List<@Nullable Type> parameterHints, Folder folder) {
    coercion = new Coercion(folder, parameterHints);
    builder = new PlanBuilder(new Calls(coercion, folder));
    binder = new Binder(catalog, builder);
  }

  PlannedQuery query(SqlText text) {
    Binder.Result query = binder.bind(text);
    return optimize(query.plan(), query.names());
  }

  void check(Routine.Sql routine) {
    binder.check(routine);
  }

  boolean exists(Name name) {
    return binder.exists(name);
  }

  Catalog.Entry find(Name name) {
    return binder.find(name);
  }

  List<Catalog.Listed> list(@Nullable Name schema) {
    return binder.listed(schema);
  }

  /** The table that a statement changes. */
  StoredTable table(Name name) {
    Catalog.Entry entry = binder.find(name);
    if (entry instanceof Catalog.TableEntry found && found.table() instanceof StoredTable table) {
      return table;
    }
    throw new QueryException(
        SqlState.INVALID_STATEMENT,
        entry instanceof Catalog.ViewEntry
            ? name + " is a view, not a table"
            : "information_schema holds the system views, and is read-only");
  }

  /**
   * The rows to insert: a query's values in the columns at {@code targets}, and defaults in the
   * rest. With no query, one row of defaults.
   */
  PlannedQuery insert(@Nullable SqlText text, List<Integer> targets, List<TableColumn> columns) {
    Bound given =
        text == null
            ? new Bound(Node.ONE_ROW, List.of())
            : assigned(text, targets.stream().map(columns::get).toList());
    Node rows = given.node();
    List<Expr> values = new ArrayList<>();
    for (TableColumn column : columns) {
      int position = targets.indexOf(values.size());
      if (position >= 0) {
        values.add(given.values().get(position));
      } else {
        Bound filled = binder.defaultOver(rows, column);
        rows = filled.node();
        values.add(filled.values().get(0));
      }
    }
    return stored(new Bound(rows, values), columns);
  }

  private Bound assigned(SqlText text, List<TableColumn> targets) {
    Bound query = binder.bind(text, targets).plan();
    if (query.values().size() != targets.size()) {
      throw text.error(
          SqlState.INVALID_STATEMENT,
          "The query has %d columns, but there are %d to fill"
              .formatted(query.values().size(), targets.size()),
          text.start());
    }
    List<Expr> values = new ArrayList<>();
    for (TableColumn target : targets) {
      Expr value = constantOr(query.values().get(values.size()), query.node());
      values.add(text.at(text.start(), () -> coercion.assign(value, target.field())));
    }
    return new Bound(query.node(), values);
  }

  /** A selected constant keeps the conversions of one, such as from a string to a date. */
  private static Expr constantOr(Expr value, Node plan) {
    if (plan instanceof Node.Sort || plan instanceof Node.Limit) {
      return constantOr(value, plan.inputs().get(0));
    }
    Expr source =
        plan instanceof Node.Compute compute && value instanceof Expr.Column column
            ? compute.valueOf(column)
            : value;
    return source instanceof Expr.Literal || source instanceof Expr.Parameter ? source : value;
  }

  /** A plan whose values have exactly the types of a table's columns. */
  PlannedQuery stored(Bound rows, List<TableColumn> columns) {
    return optimize(rows, columns.stream().map(column -> column.field().name()).toList());
  }

  PlannedQuery change(ChangeRows.Verb verb, RowChange change) {
    List<String> names = new ArrayList<>(List.of(StoredTable.ROW_ID));
    if (verb != ChangeRows.Verb.DELETE) {
      names.addAll(0, change.target().table().fields().stream().map(Field::name).toList());
      names.add("$insert");
    }
    return optimize(binder.bind(change, verb == ChangeRows.Verb.MERGE), names);
  }

  Alteration alter(StoredTable table) {
    return new Alteration(table, this, builder, binder);
  }

  /** Fails unless an expression can be a column's default. */
  void checkDefault(SqlText text, TableColumn column) {
    Bound value =
        binder.valueOver(new Bound(Node.ONE_ROW, List.of()), List.of(), text, column.field());
    Node rows = value.node();
    while (rows instanceof Node.Compute compute) {
      rows = compute.input();
    }
    if (!rows.equals(Node.ONE_ROW) || Parameters.of(text).count() > 0) {
      throw text.error(
          SqlState.INVALID_STATEMENT,
          "A default can have neither a subquery nor a parameter",
          text.start());
    }
    if (value.values().get(0) instanceof Expr.Literal literal && !column.fits(literal.value())) {
      throw text.error(
          SqlState.STRING_TOO_LONG,
          "The default is too long for " + column.typeName(),
          text.start());
    }
  }

  List<TableColumn> columnsOf(SqlText query) {
    return columnsOf(binder.bind(query));
  }

  List<TableColumn> columnsOf(Syntax syntax, SqlNode fromItem) {
    return columnsOf(binder.bindTable(syntax, fromItem));
  }

  private List<TableColumn> columnsOf(Binder.Result query) {
    List<TableColumn> columns = new ArrayList<>();
    for (Expr value : query.plan().values()) {
      Type type = NestedTypes.settled(coercion.settle(value).type());
      columns.add(TableColumn.of(new Field(query.names().get(columns.size()), type, true)));
    }
    return columns;
  }

  /** Rows of strings in their order; with a pattern, those whose first is like it in any case. */
  PlannedQuery texts(List<String> names, List<List<Expr>> rows, @Nullable String pattern) {
    List<Expr.Column> columns = builder.newColumns(Collections.nCopies(names.size(), Type.STRING));
    Node plan = new Node.Constants(columns, rows);
    if (pattern != null) {
      Calls calls = builder.calls();
      Expr like =
          calls.bind(
              "LIKE",
              calls.bind("LOWER", columns.get(0)),
              calls.bind("LOWER", LibraryCalls.text(pattern)));
      plan = Node.Filter.of(plan, List.of(like));
    }
    return optimize(new Bound(plan, List.copyOf(columns)), names);
  }

  private PlannedQuery optimize(Bound query, List<String> names) {
    PlanBuilder.Columns plan =
        builder.compute(
            query.node(),
            query.values().stream()
                .map(coercion::settle)
                .map(v -> coercion.convert(v, NestedTypes.settled(v.type())))
                .toList());
    BitSet notNull = Nullability.notNull(plan.node());
    List<Field> output = new ArrayList<>();
    for (Expr.Column column : plan.columns()) {
      output.add(new Field(names.get(output.size()), column.type(), !notNull.get(column.index())));
    }
    Relation relation = Optimizer.optimize(builder, plan.node(), plan.columns());
    return new PlannedQuery(
        relation, List.copyOf(output), coercion.parameterTypes(), binder.lookups());
  }
}
