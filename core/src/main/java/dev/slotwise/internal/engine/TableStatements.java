package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.internal.catalog.Database;
import dev.slotwise.internal.catalog.TableChange;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.planner.statement.Statement;
import org.jspecify.annotations.Nullable;

/** Runs the statements that write a table's rows. */
final class TableStatements {
  private TableStatements() {}

  static EngineJob insert(StatementRun run, Statement.Insert insert) {
    run.checkBytesBilled();
    return fill(run, run.catalog().append(insert.table()));
  }

  static @Nullable EngineJob create(StatementRun run, Statement.CreateTable create) {
    run.checkBytesBilled();
    if (create.temporary() && create.name().parts().size() > 1) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "A temporary table is in no dataset, so its name cannot be " + create.name());
    }
    Database owner = create.temporary() ? run.session().tables() : run.database();
    TableChange change = owner.create(create.name(), create.columns(), create.onConflict());
    if (change == null) {
      return null;
    }
    if (create.query() != null) {
      return fill(run, change);
    }
    try (change) {
      change.commit();
      return null;
    }
  }

  private static EngineJob fill(StatementRun run, TableChange change) {
    return run.launch(() -> run.request(change.writer()), null, change::commit, change::close);
  }
}
