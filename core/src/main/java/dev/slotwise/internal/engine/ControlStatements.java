package dev.slotwise.internal.engine;

import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.planner.statement.Statement;

/** Runs the statements that change a setting, the sharing of slots, or another job. */
final class ControlStatements {
  private ControlStatements() {}

  static void set(StatementRun run, Statement.SetOption option) {
    // Only SQL checks this at once: a URL or a builder may name a warehouse that is yet to be made.
    if (option.name().equals(Definition.WAREHOUSE.name()) && run.session().tenant() == null) {
      Definitions defined = run.session().engine().slots().definitions();
      run.settings()
          .with(option.name(), option.value())
          .get(Definition.WAREHOUSE)
          .ifPresent(name -> defined.get(Resource.Kind.WAREHOUSE, name));
    }
    run.session().set(option.name(), option.value());
  }

  static void defineSlots(StatementRun run, Statement.DefineSlots define) {
    if (run.session().tenant() != null) {
      throw Restrictions.refusal("change capacities, reservations, assignments or warehouses");
    }
    run.session().engine().workloads().define(define);
  }

  static void cancel(StatementRun run, Statement.CancelJob cancel) {
    run.session().engine().workloads().cancel(cancel.id(), run.session().tenant());
  }
}
