package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Turns a deletion vector into the selections of batches. One thread's. */
final class LiveRows {
  private final long[] gone = new long[Segment.MOST_ROWS / Long.SIZE];
  private final int[] selection = new int[Batch.CAPACITY];
  private @Nullable Segment expanded;

  /** Of a whole batch that starts at row {@code first}, the piece's rows that are not deleted. */
  Batch select(Batch all, int first, SegmentScan.Piece piece) {
    int from = Math.max(first, piece.from());
    int to = Math.min(first + all.count(), piece.to());
    RoaringBitmap deleted = piece.slice().deleted();
    if (to - from == all.count() && !deleted.intersects((long) from, (long) to)) {
      return all;
    }
    if (!piece.slice().segment().equals(expanded)) {
      Arrays.fill(gone, 0);
      deleted.forEach((int row) -> gone[row >>> 6] |= 1L << row);
      expanded = piece.slice().segment();
    }
    int count = 0;
    for (int base = from & -Long.SIZE; base < to; base += Long.SIZE) {
      long left = ~gone[base >>> 6];
      left &= base < from ? -1L << from : -1L;
      left &= to - base < Long.SIZE ? (1L << to) - 1 : -1L;
      for (; left != 0; left &= left - 1) {
        selection[count++] = base - first + Long.numberOfTrailingZeros(left);
      }
    }
    return all.select(selection, count);
  }
}
