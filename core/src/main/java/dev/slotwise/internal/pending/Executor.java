package dev.slotwise.internal.pending;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.spill.SpillSpace;

@SuppressWarnings("DoNotCallSuggester")
public final class Executor {
  public Executor(int slots, MemoryArbiter arbiter, SpillSpace space) {}

  public Execution start(JobRequest request) {
    throw new QueryException(SqlState.UNSUPPORTED, "Queries cannot run yet");
  }

  public void close() {}
}
