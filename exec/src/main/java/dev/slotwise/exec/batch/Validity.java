package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.OffHeap;

/**
 * Arrow's validity bitmap: bit {@code i}, least significant first, is 0 where the value is NULL.
 */
public final class Validity {
  private Validity() {}

  /** The size of a bitmap, in whole words. */
  public static long bytes(long rows) {
    return (rows + 63) >> 6 << 3;
  }

  public static boolean isValid(long bitmap, int position) {
    return (OffHeap.getByte(bitmap + (position >>> 3)) >> (position & 7) & 1) != 0;
  }

  /** 1 if the value is there and 0 if it is NULL, for loops with no branch. */
  public static int bit(long bitmap, int position) {
    return OffHeap.getByte(bitmap + (position >>> 3)) >> (position & 7) & 1;
  }

  /**
   * Sets bit {@code at + i} of a bitmap, which is all ones from there on, to the source's bit at
   * {@code positions[i]}. Returns the number of NULLs among them.
   */
  public static int gather(long source, int[] positions, int count, long bitmap, int at) {
    int nulls = 0;
    for (int i = 0; i < count; ) {
      int shift = (at + i) & 63;
      int end = Math.min(count, i + 64 - shift);
      long word = bitmap + ((at + i) >>> 6 << 3);
      long missing = 0;
      for (; i < end; i++) {
        missing |= (long) (bit(source, positions[i]) ^ 1) << shift++;
      }
      OffHeap.putLong(word, OffHeap.getLong(word) & ~missing);
      nulls += Long.bitCount(missing);
    }
    return nulls;
  }

  /** As {@link #gather}, for consecutive bits of the source. */
  public static int copy(long source, int from, int count, long bitmap, int at) {
    int nulls = 0;
    for (int i = 0; i < count; ) {
      int shift = (at + i) & 63;
      int bits = Math.min(Math.min(count - i, 64 - shift), 56);
      long present = OffHeap.getLong(source + ((from + i) >>> 3)) >>> ((from + i) & 7);
      long missing = (~present & ((1L << bits) - 1)) << shift;
      long word = bitmap + ((at + i) >>> 6 << 3);
      OffHeap.putLong(word, OffHeap.getLong(word) & ~missing);
      nulls += Long.bitCount(missing);
      i += bits;
    }
    return nulls;
  }

  public static void setNull(long bitmap, int position) {
    long address = bitmap + (position >>> 3);
    OffHeap.putByte(address, (byte) (OffHeap.getByte(address) & ~(1 << (position & 7))));
  }

  public static void setValid(long bitmap, int position) {
    long address = bitmap + (position >>> 3);
    OffHeap.putByte(address, (byte) (OffHeap.getByte(address) | 1 << (position & 7)));
  }

  public static void setAllValid(long bitmap, int rows) {
    OffHeap.fill(bitmap, bytes(rows), (byte) -1);
  }

  /** Counts the NULLs among the first {@code rows} positions. */
  public static int countNulls(long bitmap, int rows) {
    int nulls = 0;
    for (int row = 0; row < rows; row += 64) {
      long missing = ~OffHeap.getLong(bitmap + (row >>> 3));
      nulls += Long.bitCount(rows - row >= 64 ? missing : missing & ((1L << (rows - row)) - 1));
    }
    return nulls;
  }
}
