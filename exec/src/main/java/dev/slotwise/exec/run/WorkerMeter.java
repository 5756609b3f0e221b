package dev.slotwise.exec.run;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.operator.WorkerContext;
import org.jspecify.annotations.Nullable;

/**
 * One worker's counters. Times are nanoseconds. It outlives the worker and holds no memory of its.
 */
final class WorkerMeter {
  /** The rows that went into each operator, and so came out of the source or step before it. */
  final long[] rows;

  /** The time in the source, and then in each operator. */
  final long[] nanos;

  /** Which of its stage's parallel workers this is. One that builds a table continues a lane. */
  final int lane;

  boolean started;
  long startMillis;
  long slotWaiting;
  long memoryWaiting;

  /** What the worker failed with, and the position in {@link #nanos} at which it did. */
  @Nullable QueryException failure;

  int failedAt;

  // The job's timeline meter keeps these three.
  TimelineMeter.Activity activity = TimelineMeter.Activity.ASLEEP;
  long since;
  long slot;

  private final boolean sourceComputes;
  private final WorkerContext context;

  WorkerMeter(Pipeline pipeline, int lane, WorkerContext context) {
    this.rows = new long[pipeline.operators().size()];
    this.nanos = new long[rows.length + 1];
    this.lane = lane;
    this.sourceComputes = pipeline.sourceComputes();
    this.context = context;
  }

  /** Whether it builds a join's table from the stage's output, and so has no operators. */
  boolean builds() {
    return rows.length == 0;
  }

  long waiting() {
    return slotWait() + memoryWaiting;
  }

  /** With the wait that is going on now, so that a starved job shows it while it starves. */
  long slotWait() {
    boolean waits = activity == TimelineMeter.Activity.READY;
    return slotWaiting + (waits ? Math.max(0, System.nanoTime() - since) : 0);
  }

  long reading() {
    return sourceComputes ? 0 : nanos[0];
  }

  long computing() {
    long total = sourceComputes ? nanos[0] : 0;
    for (int step = 1; step < rows.length; step++) {
      total += nanos[step];
    }
    return total;
  }

  long writing() {
    return builds() ? 0 : nanos[rows.length];
  }

  long recordsRead() {
    return context.recordsRead();
  }
}
