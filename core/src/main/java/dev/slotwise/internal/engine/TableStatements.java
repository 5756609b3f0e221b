package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.internal.catalog.TableChange;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.planner.statement.Statement;
import java.util.List;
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
    List<TableColumn> columns = TableColumn.of(create.columns());
    TableChange change =
        run.catalog().create(create.name(), columns, create.onConflict(), create.temporary());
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
