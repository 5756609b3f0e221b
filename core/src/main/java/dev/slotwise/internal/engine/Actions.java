package dev.slotwise.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.ChangeRows;
import dev.slotwise.planner.statement.CopyTo;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.TransactionControl;
import dev.slotwise.planner.statement.Truncate;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What each kind of statement does. */
final class Actions {
  /**
   * @param start returns the statement's job, or null if the statement is done without one
   * @param deferred whether it takes no slot and yet waits while its warehouse is STARTING
   */
  record Action(BiFunction<StatementRun, Statement, @Nullable EngineJob> start, boolean deferred) {}

  private static final Map<Class<?>, Action> ACTIONS =
      Map.ofEntries(
          job(Statement.Query.class, (run, query) -> QueryStatements.query(run)),
          job(CopyTo.class, CopyStatements::copy),
          job(Statement.Insert.class, TableStatements::insert),
          job(Statement.CreateTable.class, TableStatements::create),
          job(ChangeRows.class, TableStatements::change),
          job(Truncate.class, TableStatements::truncate),
          job(Alter.Columns.class, TableStatements::alter),
          deferred(Alter.Rename.class, CatalogStatements::rename),
          deferred(Alter.Description.class, CatalogStatements::describe),
          deferred(Alter.ViewColumn.class, CatalogStatements::renameColumn),
          immediate(Alter.Nothing.class, (run, nothing) -> {}),
          deferred(Statement.CreateView.class, CatalogStatements::createView),
          deferred(Statement.CreateSchema.class, CatalogStatements::createSchema),
          deferred(Statement.CreateFunction.class, CatalogStatements::createFunction),
          deferred(Statement.DropFunction.class, CatalogStatements::dropFunction),
          deferred(Statement.Drop.class, CatalogStatements::drop),
          deferred(Statement.SetOption.class, ControlStatements::set),
          immediate(TransactionControl.class, ControlStatements::transaction),
          immediate(Statement.DefineSlots.class, ControlStatements::defineSlots),
          immediate(Statement.CancelJob.class, ControlStatements::cancel));

  private Actions() {}

  static Action of(Statement statement) {
    return requireNonNull(ACTIONS.get(statement.getClass()), statement.getClass().getName());
  }

  /** A statement that may run on slots, through {@link StatementRun#launch}. */
  private static <S extends Statement> Map.Entry<Class<?>, Action> job(
      Class<S> kind, BiFunction<StatementRun, S, @Nullable EngineJob> start) {
    return Map.entry(kind, new Action((run, given) -> start.apply(run, kind.cast(given)), false));
  }

  private static <S extends Statement> Map.Entry<Class<?>, Action> deferred(
      Class<S> kind, BiConsumer<StatementRun, S> apply) {
    return withoutJob(kind, apply, true);
  }

  /** A statement that is done on the caller's thread, whatever the state of its warehouse. */
  private static <S extends Statement> Map.Entry<Class<?>, Action> immediate(
      Class<S> kind, BiConsumer<StatementRun, S> apply) {
    return withoutJob(kind, apply, false);
  }

  private static <S extends Statement> Map.Entry<Class<?>, Action> withoutJob(
      Class<S> kind, BiConsumer<StatementRun, S> apply, boolean deferred) {
    BiFunction<StatementRun, Statement, @Nullable EngineJob> start =
        (run, given) -> {
          apply.accept(run, kind.cast(given));
          return null;
        };
    return Map.entry(kind, new Action(start, deferred));
  }
}
