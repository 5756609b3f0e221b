package dev.slotwise.internal.explain;

import dev.slotwise.exec.stats.ExecutionStatistics;
import java.util.List;

/**
 * What a job has measured, with what is needed to show it.
 *
 * @param tableRows the rows, perhaps estimated, of the tables that the plan's scans refer to
 * @param destination where the last stage writes
 */
public record Measurements(
    ExecutionStatistics execution,
    List<Long> tableRows,
    String destination,
    long planningNanos,
    long elapsedNanos,
    long rowsWritten) {

  /** Those of a statement that needed no slot. */
  public static Measurements withoutStages(long elapsedNanos) {
    return new Measurements(ExecutionStatistics.NONE, List.of(), "", elapsedNanos, elapsedNanos, 0);
  }

  /** The text of EXPLAIN ANALYZE. */
  public String text() {
    return PlanText.analyzed(this);
  }
}
