package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.plan.WindowCall;

/** Tells whether a row's value occurs again in a frame, for DISTINCT. */
final class Repeats {
  private final Tape.Head previous;
  private final Tape.Head next;
  private final Spans partitions;

  Repeats(WindowCall call, SortedRun run, Spans partitions) {
    this.previous = run.column(call.repeats().get(0)).newHead();
    this.next = run.column(call.repeats().get(1)).newHead();
    this.partitions = partitions;
  }

  /** {@code current} is the position in the batch of a row of the same partition. */
  boolean isFirstFrom(long start, long row, int current) {
    int position = previous.seek(row);
    return previous.vector().isNull(position)
        || partitions.start[current] + previous.vector().getLong(position) - 1 < start;
  }

  boolean isLastBefore(long end, long row, int current) {
    return nextOf(row, current) >= end;
  }

  /** The next row with the same value, or else a number beyond all rows. */
  long nextOf(long row, int current) {
    int position = next.seek(row);
    return next.vector().isNull(position)
        ? Long.MAX_VALUE
        : partitions.start[current] + next.vector().getLong(position) - 1;
  }
}
