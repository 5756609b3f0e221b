package dev.slotwise.spark.wire;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.store.ColumnCache;
import dev.slotwise.exec.table.Site;
import dev.slotwise.exec.table.Table;
import java.io.File;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;

/**
 * The engine in one of Spark's executors: slots, memory, spill files, compiled code and open files,
 * shared by all its tasks. Spark gives tasks no object to find it by, so it is static.
 */
public final class Worksite {
  private static final int REMEMBERED_FILES = 256;
  private static final double DISK_SHARE = 0.9;

  /** By their memory limit. It guards the users of each. */
  private static final Map<Long, Worksite> OPEN = new HashMap<>();

  final Executor executor;

  private final Map<Object, Table> files = new LinkedHashMap<>();
  private final Map<Class<?>, AutoCloseable> shared = new HashMap<>();
  private int users;
  private boolean retired;

  private Worksite(long memoryLimit, int slots) {
    File folder = SparkEnv.get().blockManager().diskBlockManager().localDirs()[0];
    SpillSpace spill =
        new SpillSpace(folder.toPath(), (long) (folder.getUsableSpace() * DISK_SHARE));
    this.executor = new Executor(slots, new MemoryArbiter(memoryLimit), spill);
  }

  /** This process's site, which stays open until the caller {@linkplain #leave leaves} it. */
  static Worksite enter(long memoryLimit) {
    synchronized (OPEN) {
      Worksite site = OPEN.computeIfAbsent(memoryLimit, limit -> new Worksite(limit, slots()));
      site.users++;
      return site;
    }
  }

  private static int slots() {
    return SparkEnv.get()
        .conf()
        .getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors());
  }

  void leave() {
    synchronized (OPEN) {
      if (--users > 0 || !retired) {
        return;
      }
    }
    close();
  }

  /** Closes the sites that a local master has made in this process, once their tasks have left. */
  public static void retireAll() {
    List<Worksite> sites;
    synchronized (OPEN) {
      sites = List.copyOf(OPEN.values());
      OPEN.clear();
      for (Worksite site : sites) {
        site.retired = true;
        site.users++;
      }
    }
    sites.forEach(Worksite::leave);
  }

  private synchronized void close() {
    executor.close();
    try {
      for (AutoCloseable part : shared.values()) {
        part.close();
      }
    } catch (Exception e) {
      throw QueryException.of(e);
    } finally {
      executor.memory().close();
      executor.spill().close();
    }
  }

  /** The site as one task sees it, with or without the column cache. */
  Site site(boolean caching) {
    return new Site() {
      @Override
      public MemoryArbiter memory() {
        return executor.memory();
      }

      @Override
      public SpillSpace spill() {
        return executor.spill();
      }

      @Override
      public Budgets budgets() {
        return executor.budgets();
      }

      @Override
      public Table files(Object version, Supplier<Table> open) {
        Table table = remembered(version, open);
        return caching
            ? shared(ColumnCache.class, () -> new ColumnCache(memory())).wrap(table)
            : table;
      }

      @Override
      public <T extends AutoCloseable> T shared(Class<T> type, Supplier<T> make) {
        synchronized (Worksite.this) {
          return type.cast(shared.computeIfAbsent(type, unused -> make.get()));
        }
      }
    };
  }

  /** The tasks of one stage want the same files at the same moment, so they wait for each other. */
  private Table remembered(Object version, Supplier<Table> open) {
    synchronized (files) {
      Table known = files.remove(version);
      Table table = known == null ? open.get() : known;
      files.put(version, table);
      if (files.size() > REMEMBERED_FILES) {
        files.remove(files.keySet().iterator().next());
      }
      return table;
    }
  }
}
