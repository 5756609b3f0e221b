package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.internal.catalog.StatementCatalog;
import dev.slotwise.internal.catalog.TableChange;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.ChangeRows;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Truncate;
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

    TableChange change = run.catalog().create(create);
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

  static EngineJob change(StatementRun run, ChangeRows change) {
    run.checkBytesBilled();
    StatementCatalog catalog = run.catalog();
    boolean deletes = change.verb() == ChangeRows.Verb.DELETE;
    return fill(run, deletes ? catalog.delete(change.table()) : catalog.modify(change.table()));
  }

  static EngineJob truncate(StatementRun run, Truncate truncate) {
    return run.finished(new RowCounts(0, 0, run.catalog().truncate(truncate.table())));
  }

  static @Nullable EngineJob alter(StatementRun run, Alter.Columns alter) {
    if (alter.query() == null) {
      run.catalog().alter(alter.table(), alter.columns());
      return null;
    }
    run.checkBytesBilled();
    TableChange change = run.catalog().rewrite(alter.table(), alter.columns());
    // The rows are the same ones, whether or not they had to be written again.
    return run.write(
        change.writer(),
        () -> {
          change.commit();
          return RowCounts.NONE;
        },
        change::close);
  }

  private static EngineJob fill(StatementRun run, TableChange change) {
    return run.write(
        change.writer(),
        () -> {
          change.commit();
          return change.counts();
        },
        change::close);
  }
}
