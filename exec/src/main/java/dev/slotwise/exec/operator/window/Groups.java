package dev.slotwise.exec.operator.window;

/** The partition, or the group of peers, that each row of a batch is in. */
final class Groups extends Spans {
  private final Tape tape;
  private final Tape.Head ends;

  // The group before number next is the current one, and has the rows between from and to.
  private long next;
  private long from;
  private long to;
  private long beforeBatch;

  Groups(Tape ends) {
    this.tape = ends;
    this.ends = ends.newHead();
  }

  /** Moves on to a later batch, or with a {@code first} of 0 to a new run. */
  void advance(long first, int count) {
    if (first == 0) {
      next = 0;
      to = 0;
    } else if (first > to) {
      next = numberOf(first, next);
      from = next == 0 ? 0 : ends.getLong(next - 1);
      to = ends.getLong(next++);
    }
    beforeBatch = first == to ? next : next - 1;
    for (int i = 0; i < count; ) {
      if (first + i == to) {
        from = to;
        to = ends.getLong(next++);
      }
      for (int stop = (int) Math.min(count, to - first); i < stop; i++) {
        start[i] = from;
        end[i] = to;
      }
    }
  }

  /** How many groups come before that of the batch's first row. */
  long beforeBatch() {
    return beforeBatch;
  }

  /** How many groups come before that of a row, given that at least {@code least} do. */
  long numberOf(long row, long least) {
    long low = least;
    long high = least;
    for (long stride = 1; ends.getLong(high) <= row; stride *= 2) {
      low = high + 1;
      high = Math.min(tape.count() - 1, high + stride);
    }
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (ends.getLong(middle) <= row) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
