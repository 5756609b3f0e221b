package dev.slotwise.exec.run;

import dev.slotwise.exec.operator.WorkerContext;

/**
 * One worker's counters. Times are nanoseconds. It outlives the worker and holds no memory of its.
 */
final class WorkerMeter {
  /** The rows that went into each operator, and so came out of the source or step before it. */
  final long[] rows;

  boolean started;
  long waiting;
  long reading;
  long computing;
  long writing;
  long slot;

  private final WorkerContext context;

  WorkerMeter(int operators, WorkerContext context) {
    this.rows = new long[operators];
    this.context = context;
  }

  long recordsRead() {
    return context.recordsRead();
  }
}
