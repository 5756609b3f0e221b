package dev.slotwise.internal.load;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The memory of an engine's staged rows, and those that no job has taken. Safe across threads. */
public final class Staging {
  final MemoryAccount account;
  final SpillSpace disk;
  final Executor executor;
  private final Map<StagedRows, LoadOwner> untaken = new ConcurrentHashMap<>();

  public Staging(MemoryArbiter arbiter, SpillSpace disk, Executor executor) {
    this.account = arbiter.newAccount("Appended rows");
    this.disk = disk;
    this.executor = executor;
  }

  /** Frees the rows whose owners have been closed. */
  public void closeOrphans() {
    untaken.forEach(
        (rows, owner) -> {
          if (owner.isClosed() && forget(rows)) {
            rows.close();
          }
        });
  }

  StagedRows open(List<Type> types, LoadOwner owner) {
    StagedRows rows = new StagedRows(types, this);
    untaken.put(rows, owner);
    // The owner may have been closed a moment ago, and have missed these.
    closeOrphans();
    return rows;
  }

  /** Returns whether the rows were still here, in which case the caller must close them. */
  boolean forget(StagedRows rows) {
    return untaken.remove(rows) != null;
  }
}
