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
