package dev.slotwise.exec.memory;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.arrow.memory.ArrowBuf;

/**
 * Holds an engine's off-heap memory to its limit. An allocation that does not fit first drops
 * cached data, then spills the account that holds the most, and is refused only when nothing is
 * left to give back.
 */
public final class MemoryArbiter implements AutoCloseable {
  private static final long MOST_IDLE = 2L << 30;
  private static final long MOST_RESERVE = 64L << 20;

  private final long limit;

  /** The part of the limit that only the scratch buffers of spilling may use. */
  private final long reserve;

  private final BufferPool pool;
  private final Loans loans = new Loans(this, this::takeBack);
  private final Set<MemoryAccount> accounts = ConcurrentHashMap.newKeySet();
  private final Set<Thread> reclaiming = new HashSet<>();

  /** Spills that are between two steps. They go on before any other begins, so they are few. */
  private final Deque<Reclaimable> begun = new ConcurrentLinkedDeque<>();

  private volatile Runnable beforeAllocation = () -> {};
  private long used;
  private long peak;
  private boolean closed;

  /** Counts the events after which an allocation that did not fit should try again. */
  private long releases;

  public MemoryArbiter(long limit) {
    this.limit = limit;
    this.reserve = Math.min(limit / 8, MOST_RESERVE);
    this.pool = new BufferPool(Math.min(limit, MOST_IDLE));
  }

  public MemoryAccount newAccount(String name) {
    MemoryAccount account = new MemoryAccount(this, name);
    accounts.add(account);
    return account;
  }

  public long limit() {
    return limit;
  }

  public synchronized long usedBytes() {
    return used;
  }

  public synchronized long peakBytes() {
    return peak;
  }

  /** Runs {@code hook} before each allocation, so that a test can make one fail. */
  public void beforeAllocation(Runnable hook) {
    beforeAllocation = hook;
  }

  /**
   * Gives memory back if little is free. Whoever piles up data calls this, so that it does the
   * spilling on its own slot time and a small job finds room without waiting for a disk.
   */
  public void relieve() {
    long missing = crowding();
    if (missing > 0) {
      reclaim(missing, false);
    }
  }

  /** A short step of {@link #relieve}, for a caller that can yield. Returns whether it did any. */
  public boolean relieveStep() {
    long missing = crowding();
    return missing > 0 ? reclaim(missing, true) : !begun.isEmpty() && reclaim(0, true);
  }

  private long crowding() {
    return usedBytes() - (limit - 2 * reserve);
  }

  ArrowBuf take(long size) {
    beforeAllocation.run();
    while (true) {
      long missing;
      long releasesSeen;
      synchronized (this) {
        boolean scratch = reclaiming.contains(Thread.currentThread());
        missing = used + size - (scratch ? limit : limit - reserve);
        if (missing <= 0) {
          ArrowBuf buffer = pool.take(size, limit - used);
          used += size;
          peak = Math.max(peak, used);
          return buffer;
        }
        if (scratch || size > limit - reserve) {
          throw refusal(size);
        }
        releasesSeen = releases;
      }
      if (!reclaim(missing, false) && !awaitRelease(releasesSeen)) {
        throw refusal(size);
      }
    }
  }

  synchronized void give(ArrowBuf buffer, long size) {
    pool.give(buffer, size);
    used -= size;
    releases++;
  }

  synchronized Runnable lend(ArrowBuf buffer, long size, Object borrower) {
    used -= size;
    releases++;
    return loans.add(borrower, buffer, size);
  }

  private synchronized void takeBack(ArrowBuf buffer, long size) {
    pool.give(buffer, size);
    pool.trim(closed ? 0 : limit - used);
  }

  void remove(MemoryAccount account) {
    accounts.remove(account);
  }

  /** With nothing {@code wanted}, it only goes on with a spill that has begun. */
  private boolean reclaim(long wanted, boolean oneStep) {
    synchronized (this) {
      reclaiming.add(Thread.currentThread());
    }
    try {
      for (Reclaimable next = begun.poll(); next != null; next = begun.poll()) {
        if (reclaim(next, Reclaimable.Cost.WRITE, 0, oneStep)) {
          return true;
        }
      }
      if (wanted == 0) {
        return false;
      }
      for (Reclaimable.Cost cost : Reclaimable.Cost.values()) {
        for (Candidate candidate : candidates(cost)) {
          if (reclaim(candidate.memory(), cost, wanted, oneStep)) {
            return true;
          }
        }
      }
      return false;
    } finally {
      synchronized (this) {
        reclaiming.remove(Thread.currentThread());
        notifyAll();
      }
    }
  }

  private boolean reclaim(Reclaimable memory, Reclaimable.Cost cost, long wanted, boolean oneStep) {
    if (!oneStep) {
      return memory.reclaim(cost, wanted);
    }
    Reclaimable.Progress progress = memory.reclaimStep(cost, wanted);
    if (progress == Reclaimable.Progress.BEGUN) {
      synchronized (this) {
        begun.add(memory);
        releases++;
      }
    }
    return progress != Reclaimable.Progress.NONE;
  }

  private record Candidate(Reclaimable memory, long accountBytes, long bytes) {}

  /** Shares are equal, so the account furthest above its share is the one that holds the most. */
  private List<Candidate> candidates(Reclaimable.Cost cost) {
    List<Candidate> candidates = new ArrayList<>();
    for (MemoryAccount account : accounts) {
      long accountBytes = account.usedBytes();
      for (Reclaimable memory : account.reclaimables()) {
        long bytes = memory.reclaimableBytes(cost);
        if (bytes > 0) {
          candidates.add(new Candidate(memory, accountBytes, bytes));
        }
      }
    }
    candidates.sort(
        Comparator.comparingLong(Candidate::accountBytes)
            .thenComparingLong(Candidate::bytes)
            .reversed());
    return candidates;
  }

  /** Waits out spills that other threads have under way; returns whether anything was freed. */
  private synchronized boolean awaitRelease(long releasesSeen) {
    try {
      while (releases == releasesSeen && !reclaiming.isEmpty()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return releases != releasesSeen;
  }

  private QueryException refusal(long size) {
    return new QueryException(
        SqlState.OUT_OF_MEMORY,
        "Out of memory: %s more is needed, and %s of memory_limit=%s is held by data that cannot be spilled. Raise memory_limit."
            .formatted(
                ByteSize.format(size), ByteSize.format(usedBytes()), ByteSize.format(limit)));
  }

  /** Frees everything. No thread may still be using the memory. */
  @Override
  public void close() {
    try {
      accounts.forEach(MemoryAccount::close);
    } finally {
      accounts.forEach(MemoryAccount::releaseAll);
      synchronized (this) {
        closed = true;
        if (loans.outliveEngine()) {
          pool.trim(0);
        } else {
          pool.close();
        }
      }
    }
  }
}
