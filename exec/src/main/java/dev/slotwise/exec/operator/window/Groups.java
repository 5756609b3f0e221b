package dev.slotwise.exec.operator.window;

/** The partition, or the group of peers, that each row of a batch is in. */
final class Groups extends Spans {
  private final Tape.Head ends;
  private long next;
  private long from;
  private long to;

  Groups(Tape ends) {
    this.ends = ends.newHead();
  }

  /** Moves on to the next batch, or with a {@code first} of 0 to a new run. */
  void advance(long first, int count) {
    if (first == 0) {
      next = 0;
      to = 0;
    }
    for (int i = 0; i < count; i++) {
      if (first + i == to) {
        from = to;
        to = ends.getLong(next++);
      }
      start[i] = from;
      end[i] = to;
    }
  }
}
