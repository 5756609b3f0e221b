package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Turns a deletion vector into the selections of batches. One thread's. */
final class LiveRows {
  private final long[] gone = new long[Segment.MOST_ROWS / Long.SIZE];
  private final int[] selection = new int[Batch.CAPACITY];
  private @Nullable RoaringBitmap expanded;

  /** The rows that are not deleted, of a whole batch that starts at a multiple of 64. */
  @SuppressWarnings("ReferenceEquality") // Comparing the contents would cost as much as expanding.
  Batch select(Batch all, int from, RoaringBitmap deleted) {
    if (!deleted.intersects((long) from, (long) from + all.count())) {
      return all;
    }
    if (deleted != expanded) {
      Arrays.fill(gone, 0);
      deleted.forEach((int row) -> gone[row >>> 6] |= 1L << row);
      expanded = deleted;
    }
    int count = 0;
    for (int base = 0; base < all.count(); base += Long.SIZE) {
      long left = ~gone[(from + base) >>> 6];
      if (all.count() - base < Long.SIZE) {
        left &= (1L << (all.count() - base)) - 1;
      }
      for (; left != 0; left &= left - 1) {
        selection[count++] = base + Long.numberOfTrailingZeros(left);
      }
    }
    return all.select(selection, count);
  }
}
