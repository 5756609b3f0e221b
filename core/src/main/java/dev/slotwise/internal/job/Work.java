package dev.slotwise.internal.job;

import dev.slotwise.exec.run.JobRequest;
import java.util.function.LongSupplier;

/**
 * What a job runs on slots.
 *
 * @param delivery what the caller gets
 * @param commit makes the written rows visible once all workers have succeeded, and counts them
 * @param release called exactly once, when no worker and no reader needs the job's tables any more
 */
public record Work(
    JobRequest request,
    String destination,
    Delivery delivery,
    LongSupplier commit,
    Runnable release) {

  /** What a job gives its caller. */
  public enum Delivery {
    /** The plan's rows, as they are produced. */
    ROWS,
    NOTHING,
    /** One row, at the end, with the text of EXPLAIN ANALYZE. */
    ANALYSIS
  }
}
