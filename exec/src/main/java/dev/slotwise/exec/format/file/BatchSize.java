package dev.slotwise.exec.format.file;

import dev.slotwise.exec.batch.Batch;
import java.util.stream.LongStream;

/** How many rows a reader of columns decodes at once, so that long or many values fit in memory. */
public final class BatchSize {
  /** About the most that one column should take in a batch, and that all of them should. */
  public static final long COLUMN_BYTES = 1 << 20;

  public static final long BATCH_BYTES = 16 << 20;

  private BatchSize() {}

  /** A power of two, given the mean bytes of a value in each column. */
  public static int rows(LongStream valueBytes) {
    var sizes = valueBytes.summaryStatistics();
    long rows =
        Math.min(
            COLUMN_BYTES / Math.max(1, sizes.getMax()), BATCH_BYTES / Math.max(1, sizes.getSum()));
    return Integer.highestOneBit((int) Math.max(1, Math.min(Batch.CAPACITY, rows)));
  }
}
