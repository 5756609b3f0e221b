package dev.slotwise.planner.read;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Nullability;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.optimize.Optimizer;
import dev.slotwise.planner.relation.Relation;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.Folder;
import dev.slotwise.planner.typing.NestedTypes;
import dev.slotwise.planner.validate.Binder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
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

  /** The table that an INSERT names. */
  Table table(Name name) {
    if (binder.find(name) instanceof Catalog.TableEntry entry) {
      return entry.table();
    }
    throw new QueryException(SqlState.INVALID_STATEMENT, name + " is a view, and cannot take rows");
  }

  /** A query whose columns fill {@code targets}, made to return all of {@code fields}. */
  PlannedQuery insert(SqlText text, List<Field> targets, List<Field> fields) {
    Bound query = binder.bind(text, targets).plan();
    if (query.values().size() != targets.size()) {
      throw text.error(
          SqlState.INVALID_STATEMENT,
          "The query has %d columns, but there are %d to fill"
              .formatted(query.values().size(), targets.size()),
          text.start());
    }
    List<Expr> values = new ArrayList<>();
    for (Field field : fields) {
      int position = targets.indexOf(field);
      values.add(
          text.at(
              text.start(),
              () ->
                  coercion.assign(
                      position < 0 ? Coercion.NULL : query.values().get(position), field)));
    }
    return optimize(new Bound(query.node(), values), fields.stream().map(Field::name).toList());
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
