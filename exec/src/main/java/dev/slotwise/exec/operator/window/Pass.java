package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;

/** Work on each batch of a run in turn, which may need many steps for one. */
abstract class Pass {
  /** The rows of a tape that one step may read. */
  static final int FUEL = 16 * Batch.CAPACITY;

  /** The number of the batch's first row in the run. */
  long first;

  int count;

  /** How many rows of the batch are finished. */
  int done;

  /** Moves on to the next batch, or with a {@code firstRow} of 0 to a new run. */
  void begin(long firstRow, int rows) {
    first = firstRow;
    count = rows;
    done = 0;
    if (firstRow == 0) {
      rewind();
    }
  }

  /** Forgets the last run. */
  void rewind() {}

  /** Returns whether the batch is finished. */
  abstract boolean step();
}
