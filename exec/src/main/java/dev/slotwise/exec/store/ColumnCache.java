package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.Table;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Keeps decoded columns of files, in the form that stored tables have. It takes only memory that is
 * to spare and gives it up first. Safe across threads.
 */
public final class ColumnCache implements AutoCloseable {
  private static final int MOST_FILES = 256;

  private final CacheBudget budget;
  private final ChunkPool pool;

  /** By name, least recently used first. A file that has changed replaces its older self. */
  private final Map<String, CachedTable> tables = new LinkedHashMap<>();

  public ColumnCache(MemoryArbiter arbiter) {
    pool = new ChunkPool(arbiter, "column cache");
    budget = new CacheBudget(pool);
  }

  /** A table with the same rows. Wrapping the same object again gives the same table. */
  public synchronized Table wrap(Table file) {
    CachedTable table = tables.remove(file.name());
    if (table == null || !table.wraps(file)) {
      if (table != null) {
        table.retire();
      }
      table = new CachedTable(file, pool, budget);
    }
    tables.put(file.name(), table);
    if (tables.size() > MOST_FILES) {
      Iterator<CachedTable> oldest = tables.values().iterator();
      oldest.next().retire();
      oldest.remove();
    }
    return table;
  }

  /** Whether a table came from {@link #wrap}. */
  public static boolean caches(Table table) {
    return table instanceof CachedTable;
  }

  /** The pieces read from the cache since this was last called. */
  public long takeHits() {
    return budget.hits.sumThenReset();
  }

  /** The pieces that it could have held and were read from files, since this was last called. */
  public long takeMisses() {
    return budget.misses.sumThenReset();
  }

  /** The memory that the cache holds now. */
  public long usedBytes() {
    return pool.account().usedBytes();
  }

  /** Frees everything. No job may still be running. */
  @Override
  public synchronized void close() {
    tables.values().forEach(CachedTable::retire);
    tables.clear();
    pool.close();
  }
}
