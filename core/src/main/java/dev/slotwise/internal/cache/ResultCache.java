package dev.slotwise.internal.cache;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.Reclaimable;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.plan.PlanKey;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows of recent queries, off the heap and under the arbiter, which drops them before it
 * spills anything. A result is found only by a plan that rests on the very same snapshots of
 * tables, views and files. Safe across threads.
 */
public final class ResultCache implements Reclaimable, AutoCloseable {
  private static final int MOST_RESULTS = 256;
  private static final int MOST_KEY_CHARACTERS = 1 << 15;
  private static final long MOST_RESULT_BYTES = 32 << 20;

  /** All that a result depends on. */
  public record Key(
      PlanKey statement, List<Lookup> inputs, List<@Nullable Object> parameters, ZoneId zone) {}

  private record Rows(List<BlockPage> pages, long bytes) {}

  private final MemoryAccount account;
  private final long capacity;

  /** Least recently used first. */
  private final Map<Key, Rows> results = new LinkedHashMap<>(16, 0.75f, true);

  private long bytes;

  public ResultCache(MemoryArbiter arbiter) {
    account = arbiter.newAccount("result cache");
    capacity = arbiter.limit() / 8;
    account.register(this);
  }

  /** The key of a query's result, or null if that must not be kept. */
  public static @Nullable Key keyOf(Plan plan, JobRequest request) {
    long length = plan.key().sql().length();
    for (Object value : request.parameters()) {
      length += String.valueOf(value).length();
    }
    return length <= MOST_KEY_CHARACTERS && Repeatability.holdsFor(request.plan())
        ? new Key(plan.key(), plan.lookups(), request.parameters(), request.zone())
        : null;
  }

  /** A copy of the rows, or null if they are not here. */
  public synchronized @Nullable List<Page> find(Key key) {
    Rows rows = results.get(key);
    return rows == null ? null : rows.pages.stream().map(BlockPage::copyToHeap).toList();
  }

  /** Starts to collect a result. It takes no memory before its first rows. */
  public Fill fill(Key key) {
    return new Fill(key);
  }

  /** Drops the results that rest on a snapshot or a view that is gone. */
  public synchronized void evict(Catalog.Entry gone) {
    for (Key key : List.copyOf(results.keySet())) {
      if (key.inputs.stream()
          .anyMatch(input -> input instanceof Lookup.Named named && named.entry().equals(gone))) {
        drop(key);
      }
    }
  }

  @Override
  public synchronized long reclaimableBytes(Cost cost) {
    return cost == Cost.DROP ? bytes : 0;
  }

  @Override
  public synchronized boolean reclaim(Cost cost, long wanted) {
    long before = bytes;
    while (cost == Cost.DROP && before - bytes < wanted && !results.isEmpty()) {
      dropOldest();
    }
    return bytes < before;
  }

  @Override
  public synchronized void close() {
    List.copyOf(results.keySet()).forEach(this::drop);
    account.unregister(this);
  }

  private synchronized void put(Key key, Rows rows) {
    drop(key);
    results.put(key, rows);
    bytes += rows.bytes;
    if (results.size() > MOST_RESULTS) {
      dropOldest();
    }
  }

  private void dropOldest() {
    drop(results.keySet().iterator().next());
  }

  private void drop(Key key) {
    Rows rows = results.remove(key);
    if (rows != null) {
      bytes -= rows.bytes;
      rows.pages.forEach(BlockPage::close);
    }
  }

  /** A result on its way in. It gives up, rather than fail its job, when there is no room. */
  public final class Fill {
    private final Key key;
    private final List<BlockPage> pages = new ArrayList<>();
    private long held;
    private long rows;
    private boolean closed;

    private Fill(Key key) {
      this.key = key;
    }

    public void add(BlockPage page) {
      if (closed) {
        return;
      }
      try {
        pages.add(page.copyTo(account));
      } catch (QueryException noRoom) {
        close(-1);
        return;
      }
      held += page.block().size();
      rows += page.count();
      reclaim(Cost.DROP, account.usedBytes() - capacity);
      if (held > Math.min(MOST_RESULT_BYTES, capacity / 2) || account.usedBytes() > capacity) {
        close(-1);
      }
    }

    /**
     * Keeps the rows if they are all {@code resultRows} of a job that succeeded; -1 if none did.
     */
    public void close(long resultRows) {
      if (!closed && rows == resultRows) {
        put(key, new Rows(List.copyOf(pages), held));
      } else {
        pages.forEach(BlockPage::close);
      }
      pages.clear();
      closed = true;
    }
  }
}
