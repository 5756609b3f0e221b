package dev.slotwise.planner.read;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.validate.Binder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table's columns as the actions of an ALTER TABLE leave them, and how its rows get there. */
final class Alteration {
  private final StoredTable table;
  private final QueryPlanner queries;
  private final PlanBuilder builder;
  private final Binder binder;
  private final List<TableColumn> columns;
  private final List<Expr> values;
  private Node rows;
  private boolean computed;

  Alteration(StoredTable table, QueryPlanner queries, PlanBuilder builder, Binder binder) {
    this.table = table;
    this.queries = queries;
    this.builder = builder;
    this.binder = binder;
    List<Expr.Column> stored =
        builder.newColumns(table.columns().stream().map(TableColumn::type).toList());
    columns = new ArrayList<>(table.columns());
    values = new ArrayList<>(stored);
    rows = new Node.TableScan(table, stored);
  }

  List<TableColumn> columns() {
    return List.copyOf(columns);
  }

  /** The rows that are there get the column's default. */
  void add(TableColumn column) {
    Bound value = binder.defaultOver(rows, column);
    rows = value.node();
    columns.add(column);
    values.add(value.values().get(0));
  }

  void drop(int position) {
    columns.remove(position);
    values.remove(position);
  }

  /** Changes anything about a column but its type. */
  void set(int position, TableColumn column) {
    columns.set(position, column);
  }

  /**
   * Converts the values as CAST does, or computes them anew. Errors are placed at {@code where}.
   */
  void retype(int position, TableColumn column, @Nullable SqlText using, SqlText where) {
    Expr value;
    if (using == null) {
      value =
          where.at(
              where.start(),
              () -> builder.calls().coercion().cast(values.get(position), column.type(), false));
    } else {
      List<String> names = columns.stream().map(each -> each.field().name()).toList();
      Bound result =
          binder.valueOver(new Bound(rows, List.copyOf(values)), names, using, column.field());
      rows = result.node();
      value = result.values().get(0);
      computed = true;
    }
    try {
      binder.defaultOver(Node.ONE_ROW, column);
    } catch (QueryException e) {
      throw where.error(
          SqlState.TYPE_MISMATCH,
          "The default of column %s does not fit the new type; DROP DEFAULT first"
              .formatted(column.field().name()),
          where.start());
    }
    columns.set(position, column);
    values.set(position, value);
  }

  Statement statement(Name name) {
    boolean rewrite = computed;
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).id() != TableColumn.NEW) {
        // A type that changes twice may lose something and still end as it began.
        rewrite |= !isStoredOrCastOfIt(values.get(i));
      } else if (values.get(i) instanceof Expr.Literal literal) {
        columns.set(i, columns.get(i).withInitial(literal.value()));
      } else {
        rewrite = true;
      }
    }
    List<TableColumn> result = columns();
    return new Alter.Columns(
        name,
        result,
        rewrite || table.needsRewrite(result)
            ? queries.stored(new Bound(rows, values), result)
            : null);
  }

  private static boolean isStoredOrCastOfIt(Expr value) {
    return value instanceof Expr.Column
        || (value instanceof Expr.Call cast && cast.arguments().get(0) instanceof Expr.Column);
  }
}
