package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.Reclaimable;
import java.util.concurrent.atomic.LongAdder;

/**
 * Keeps the column cache out of queries' way. The cache grows only while half of the memory limit
 * is free, and what cannot be dropped at once, because it is being read or filled, stays under an
 * eighth.
 */
final class CacheBudget {
  /** Below this, the memory is better left to operators. */
  private static final long SMALLEST_LIMIT = 128 << 20;

  final LongAdder hits = new LongAdder();
  final LongAdder misses = new LongAdder();

  private final ChunkPool pool;
  private final MemoryArbiter arbiter;
  private long held;

  CacheBudget(ChunkPool pool) {
    this.pool = pool;
    this.arbiter = pool.account().arbiter();
  }

  /** Whether a scan of this many decoded bytes is small enough to be kept whole. */
  boolean suits(long scanBytes) {
    return arbiter.limit() >= SMALLEST_LIMIT && scanBytes <= arbiter.limit() / 3;
  }

  /**
   * Whether the cache may take more memory, after dropping its oldest columns if that is enough.
   */
  boolean makeRoom(long bytes) {
    long missing = arbiter.usedBytes() + bytes - arbiter.limit() / 2;
    return missing <= 0
        || (missing <= pool.reclaimableBytes(Reclaimable.Cost.DROP)
            && pool.reclaim(Reclaimable.Cost.DROP, missing));
  }

  /** Asks to hold memory that cannot be dropped until {@link #letGo}. */
  synchronized boolean tryHold(long bytes) {
    boolean allowed = held + bytes <= arbiter.limit() / 8;
    held += allowed ? bytes : 0;
    return allowed;
  }

  synchronized void letGo(long bytes) {
    held -= bytes;
  }
}
