package dev.slotwise.internal.explain;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.table.TableStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToLongFunction;

/**
 * Counts bytes as BigQuery's on-demand model does: the decoded size of the columns that a job
 * reads, each once however often it is read.
 */
public final class Billing {
  private static final long MEGABYTE = 1 << 20;
  private static final long LEAST_PER_TABLE = 10 * MEGABYTE;

  private Billing() {}

  /** The bytes if no scan skips anything or stops early. */
  public static long estimated(StagedPlan plan, List<TableStatistics> tables) {
    return bytes(plan, tables, stage -> -1);
  }

  /** Rounds up to a whole megabyte, and to at least ten for each table that is read. */
  public static long billed(long bytes, StagedPlan plan) {
    if (bytes == 0) {
      return 0;
    }
    Set<String> tables = new HashSet<>();
    for (Stage stage : plan.stages()) {
      if (stage.source() instanceof Source.TableScan scan) {
        tables.add(scan.name());
      }
    }
    return Math.max(LEAST_PER_TABLE * tables.size(), (bytes + MEGABYTE - 1) / MEGABYTE * MEGABYTE);
  }

  static long processed(ExecutionStatistics run, List<TableStatistics> tables) {
    return bytes(run.plan(), tables, stage -> run.stages().get(stage).recordsRead());
  }

  /** {@code rowsRead} gives, for the stage at an index, the rows that it scanned; -1 for all. */
  private static long bytes(
      StagedPlan plan, List<TableStatistics> tables, IntToLongFunction rowsRead) {
    Map<String, long[]> counted = new HashMap<>();
    long total = 0;
    for (int index = 0; index < plan.stages().size(); index++) {
      if (plan.stages().get(index).source() instanceof Source.TableScan scan) {
        TableStatistics table = tables.get(scan.table());
        long rows = rowsRead.applyAsLong(index);
        double share = rows < 0 ? 1 : (double) rows / Math.max(1, table.rows());
        long[] bytes = counted.get(scan.name());
        if (bytes == null || bytes.length != table.columns().size()) {
          bytes = new long[table.columns().size()];
          counted.put(scan.name(), bytes);
        }
        for (int column : scan.columns()) {
          long size = Math.round(share * table.columns().get(column).bytes());
          long more = Math.max(0, size - bytes[column]);
          bytes[column] += more;
          total += more;
        }
      }
    }
    return total;
  }
}
