package dev.slotwise.internal.plan;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.pending.CutPlan;
import dev.slotwise.internal.pending.StageCutter;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A planned statement. It retains no table: whoever runs it checks {@link #holds} first, and that
 * is what retains them.
 *
 * @param cut the stages of the statement's query, if it has one
 * @param lookups what the plan rests on
 */
public record Plan(
    PlanKey key,
    Statement statement,
    @Nullable CutPlan cut,
    List<Type> parameters,
    List<Lookup> lookups) {
  private static final List<Field> EXPLAIN_COLUMNS = List.of(new Field("plan", Type.STRING, false));

  public static Plan of(PlanKey key, Statement statement) {
    PlannedQuery query = queryOf(statement);
    if (query == null) {
      return new Plan(key, statement, null, List.of(), List.of());
    }
    CutPlan cut = StageCutter.cut(query.relation(), query.output());
    return new Plan(key, statement, cut, query.parameters(), query.lookups());
  }

  /** The columns that the caller gets; none if the statement returns no rows. */
  public List<Field> columns() {
    if (statement instanceof Statement.Query query) {
      return query.query().output();
    }
    return statement instanceof Statement.Explain ? EXPLAIN_COLUMNS : List.of();
  }

  /** Whether the plan may be run now. One with no query does not say what it rests on. */
  public boolean holds(Catalog catalog) {
    try {
      return cut != null && lookups.stream().allMatch(lookup -> lookup.holds(catalog));
    } catch (QueryException fileIsGone) {
      // Planning again reports it, with its place in the text.
      return false;
    }
  }

  private static @Nullable PlannedQuery queryOf(Statement statement) {
    if (statement instanceof Statement.Explain explain) {
      return queryOf(explain.statement());
    }
    if (statement instanceof Statement.Query query) {
      return query.query();
    }
    if (statement instanceof Statement.Insert insert) {
      return insert.query();
    }
    return statement instanceof Statement.CreateTable create ? create.query() : null;
  }
}
