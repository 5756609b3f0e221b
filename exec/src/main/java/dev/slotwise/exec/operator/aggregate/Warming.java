package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.compile.GroupLayout;
import dev.slotwise.exec.memory.OffHeap;
import java.util.stream.IntStream;

/**
 * Loads what a lookup in a large table of groups is about to read. Each loop has no branch and no
 * load that depends on another, so their cache misses overlap, as the lookup's own cannot.
 */
final class Warming {
  /** Few enough rows that their pages stay in the processor's table of addresses. */
  static final int ROWS = 512;

  private final int rowWidth;
  private final int[] stringOffsets;
  private final long[] found = new long[ROWS];

  /** Keeps the JIT from dropping the loads. */
  @SuppressWarnings("unused")
  private long touched;

  Warming(GroupLayout layout, int keys) {
    this.rowWidth = layout.width();
    this.stringOffsets =
        IntStream.range(0, keys)
            .filter(key -> layout.types().get(key).kind().isView())
            .map(layout::offset)
            .toArray();
  }

  /**
   * For the rows from {@code from} on: their slots, their likely groups, and those groups' strings.
   */
  void warm(long[] hashes, int from, int count, long slots, int mask, long rows) {
    for (int i = 0; i < count; i++) {
      found[i] = OffHeap.getLong(slots + 8L * ((int) hashes[from + i] & mask));
    }

    int likely = 0;
    for (int i = 0; i < count; i++) {
      long entry = found[i];
      found[likely] = rows + (long) rowWidth * ((int) entry - 1);
      long otherHash = (entry >>> 32) ^ (hashes[from + i] & 0xFFFFFFFFL);
      // Counts it if the slot is taken and has this hash.
      likely += (int) (((otherHash - 1) & -(entry & 0xFFFFFFFFL)) >>> 63);
    }
    long sum = 0;
    for (int i = 0; i < likely; i++) {
      sum += OffHeap.getLong(found[i]) + OffHeap.getLong(found[i] + rowWidth - 8);
    }
    for (int offset : stringOffsets) {
      for (int i = 0; i < likely; i++) {
        long view = found[i] + offset;
        long outside = (long) (Views.MAX_INLINE - Views.length(view)) >> 63;
        sum += OffHeap.getByte((OffHeap.getLong(view + 8) & outside) | (view & ~outside));
      }
    }
    touched = sum;
  }
}
