package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.internal.catalog.SessionCatalog;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.TransactionControl;

/**
 * Runs the statements that change a setting, the transaction, the sharing of slots, or another job.
 */
final class ControlStatements {
  private ControlStatements() {}

  static void set(StatementRun run, Statement.SetOption option) {
    // Only SQL checks this at once: a URL or a builder may name a warehouse that is yet to be made.
    if (option.name().equals(Definition.WAREHOUSE.name()) && run.session().tenant() == null) {
      Definitions defined = run.session().engine().slots().definitions();
      run.settings()
          .with(option.name(), option.value())
          .get(Definition.WAREHOUSE)
          .ifPresent(
              name -> {
                run.session().engine().sharing().checkNotDormant(name);
                defined.get(Resource.Kind.WAREHOUSE, name);
              });
    }
    run.session().set(option.name(), option.value());
  }

  static void defineSlots(StatementRun run, Statement.DefineSlots define) {
    if (run.session().tenant() != null) {
      throw Restrictions.refusal("change capacities, reservations, assignments or warehouses");
    }
    run.catalog().checkMayChangeDatabase();
    if (run.session().catalog().inTransaction()) {
      throw new QueryException(
          SqlState.ACTIVE_TRANSACTION,
          "A change to a %s cannot be rolled back, so it cannot be made in a transaction. COMMIT or ROLLBACK first."
              .formatted(define.kind().noun()));
    }
    run.session().engine().workloads().define(define);
  }

  static void transaction(StatementRun run, TransactionControl control) {
    SessionCatalog catalog = run.session().catalog();
    switch (control.verb()) {
      case BEGIN -> catalog.begin(control.readOnly());
      case COMMIT -> catalog.commit();
      case ROLLBACK -> catalog.rollback();
    }
  }

  static void cancel(StatementRun run, Statement.CancelJob cancel) {
    run.session().engine().workloads().cancel(cancel.id(), run.session().tenant());
  }
}
