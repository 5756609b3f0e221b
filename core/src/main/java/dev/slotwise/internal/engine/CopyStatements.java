package dev.slotwise.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.format.FileCopy;
import dev.slotwise.exec.format.file.Glob;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.planner.statement.CopyTo;

/** Runs COPY TO. */
final class CopyStatements {

  private CopyStatements() {}

  static EngineJob copy(StatementRun run, CopyTo copy) {
    run.checkBytesBilled();
    Engine engine = run.session().engine();
    long partBytes = Budgets.of(engine.arbiter().limit(), engine.slots().slots()).operator();
    FileCopy file =
        new FileCopy(
            engine.outsideDatabase(Glob.literal(copy.path(), run.session().fileAccess())),
            requireNonNull(run.plan().cut()).plan(),
            copy.query().output(),
            copy.options(),
            partBytes);
    return run.write(file, () -> RowCounts.inserted(file.commit()), file::close);
  }
}
