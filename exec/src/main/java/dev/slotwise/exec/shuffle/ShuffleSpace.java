package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Makes one job's shuffles, and closes those that are left when it ends. */
public final class ShuffleSpace implements AutoCloseable {
  final MemoryAccount account;
  final SpillSpace disk;
  final Budgets budgets;

  /** Told when a spill fails, which may happen on the thread of a job that wanted the memory. */
  final Consumer<QueryException> onFailure;

  /** Set when the job adds to a shuffle of some size, which makes it the one to relieve memory. */
  volatile boolean piling;

  private final Set<Shuffle> open = ConcurrentHashMap.newKeySet();

  public ShuffleSpace(
      MemoryAccount account, SpillSpace disk, Budgets budgets, Consumer<QueryException> onFailure) {
    this.account = account;
    this.disk = disk;
    this.budgets = budgets;
    this.onFailure = onFailure;
  }

  /** {@code partitions} is a power of two up to {@link Shuffle#PARTITIONS}. */
  public Shuffle create(List<Type> types, int partitions) {
    Shuffle shuffle = new Shuffle(this, types, partitions);
    open.add(shuffle);
    account.register(shuffle);
    return shuffle;
  }

  /**
   * Does a step of the spilling that the job's new rows call for, and returns whether there was
   * any. Its workers do this before they go on, so that it takes their slot time and still yields.
   */
  public boolean relieveStep() {
    if (!piling) {
      return false;
    }
    boolean did = account.arbiter().relieveStep();
    piling = did;
    return did;
  }

  void forget(Shuffle shuffle) {
    account.unregister(shuffle);
    open.remove(shuffle);
  }

  @Override
  public void close() {
    open.forEach(Shuffle::close);
  }
}
