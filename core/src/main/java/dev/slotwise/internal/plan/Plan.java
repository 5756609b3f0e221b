package dev.slotwise.internal.plan;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.AnyRows;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.stage.CutPlan;
import dev.slotwise.planner.stage.StageCutter;
import dev.slotwise.planner.statement.ChangeRows;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A planned statement. It retains no table: whoever runs it checks {@link #holds} first, and that
 * is what retains them.
 *
 * @param cut the stages of the statement's query, if it has one
 * @param lookups what the plan rests on
 * @param target for an INSERT that reads no table or a change of {@link AnyRows}, all that it rests
 *     on instead: the table's rows change at every run, and a batch would otherwise be planned once
 *     for each
 */
public record Plan(
    PlanKey key,
    Statement statement,
    @Nullable CutPlan cut,
    List<Type> parameters,
    List<Lookup> lookups,
    @Nullable Target target) {
  /** The table that a change was planned for. */
  public record Target(Name name, List<TableColumn> columns) {
    boolean holds(Catalog catalog) {
      return catalog.find(name) instanceof Catalog.TableEntry found
          && found.table() instanceof StoredTable table
          && table.columns().equals(columns);
    }
  }

  private static final List<Field> EXPLAIN_COLUMNS = List.of(new Field("plan", Type.STRING, false));

  public static Plan of(PlanKey key, Statement statement) {
    PlannedQuery query = statement.query();
    if (query == null) {
      return new Plan(key, statement, null, List.of(), List.of(), null);
    }
    CutPlan cut = StageCutter.cut(query.relation(), query.output());
    List<Lookup> calls = query.lookups().stream().filter(Lookup.Called.class::isInstance).toList();
    if (query.lookups().size() == 1 + calls.size()
        && calls.stream().noneMatch(call -> ((Lookup.Called) call).routine() instanceof Routine.Sql)
        && query.lookups().get(0) instanceof Lookup.Named named
        && named.entry() instanceof Catalog.TableEntry entry
        && entry.table() instanceof StoredTable table
        && suitsAnyRows(key, statement, cut)) {
      Target target = new Target(named.name(), table.columns());
      return new Plan(key, statement, cut, query.parameters(), calls, target);
    }
    return new Plan(key, statement, cut, query.parameters(), query.lookups(), null);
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
      return cut != null
          && (target == null || target.holds(catalog))
          && lookups.stream().allMatch(lookup -> lookup.holds(catalog));
    } catch (QueryException fileIsGone) {
      // Planning again reports it, with its place in the text.
      return false;
    }
  }

  /** The same plan, to read the rows that its target has now. */
  public Plan reading(Catalog catalog) {
    if (cut == null || cut.tables().stream().noneMatch(AnyRows.class::isInstance)) {
      return this;
    }
    List<Table> tables =
        cut.tables().stream()
            .map(table -> table instanceof AnyRows any ? any.in(catalog) : table)
            .toList();
    return new Plan(key, statement, new CutPlan(cut.plan(), tables), parameters, lookups, target);
  }

  /** An INSERT's stages cannot tell, since the optimizer may have answered from statistics. */
  private static boolean suitsAnyRows(PlanKey key, Statement statement, CutPlan cut) {
    if (statement instanceof Statement.Insert) {
      return !Tokens.hasWord(SqlText.of(key.sql(), key.dialect()), "FROM");
    }
    return statement instanceof ChangeRows
        && cut.tables().stream().anyMatch(AnyRows.class::isInstance);
  }
}
