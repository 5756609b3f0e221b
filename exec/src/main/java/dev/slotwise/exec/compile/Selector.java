package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;

/** One test that rows must pass, for one worker. */
public interface Selector extends AutoCloseable {
  /** The columns that it reads. The others of a batch need not be there yet. */
  int[] columns();

  /**
   * Writes the positions of the rows that pass to {@code passed}, which is not the batch's own
   * selection, and returns their number.
   */
  int select(Batch batch, int[] passed);

  /** About how many nanoseconds a row takes, as far as the batches so far tell. */
  double cost();

  @Override
  void close();
}
