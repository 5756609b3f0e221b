package dev.slotwise.exec.slot.policy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the scheduler needs to know of a job.
 *
 * @param warehouse where it runs, or null for where its project is assigned
 * @param metadata whether it only reads the catalog or changes its session, and so skips the queue
 * @param estimatedRows the rows that all its steps are expected to handle, which is its cost
 * @param timeout how long it may last, or zero for no limit
 * @param spentNanos what its planning has used of that
 */
public record Demand(
    String project,
    @Nullable String warehouse,
    Affinity affinity,
    boolean metadata,
    double estimatedRows,
    Duration timeout,
    long spentNanos) {
  /** A job of no session, cost or timeout. */
  public static Demand of(String project) {
    return new Demand(project, null, new Affinity(), false, 0, Duration.ZERO, 0);
  }
}
