package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.OffHeap;

/** 64-bit hashes of values. Equal values hash alike whatever their width or form. */
public final class Hashing {
  /** Stands in for a NULL. */
  public static final long NULL = 0x5851F42D4C957F2DL;

  private static final long GOLDEN = 0x9E3779B97F4A7C15L;
  private static final long SCRAMBLE = 0xD6E8FEB86659FD93L;

  private Hashing() {}

  /** Mixes a word into a running hash, which starts at 0. All bits of the result are usable. */
  public static long mix(long hash, long word) {
    long x = (hash + word) * GOLDEN;
    x = (x ^ x >>> 32) * SCRAMBLE;
    return x ^ x >>> 32;
  }

  /** The bits of a double, with both zeros alike and all NaNs alike. */
  public static long word(double value) {
    return Double.doubleToLongBits(value + 0.0);
  }

  /** A word for a 128-bit integer, which is the value itself if it fits in 64 bits. */
  public static long word(long high, long low) {
    return low + (high - (low >> 63)) * SCRAMBLE;
  }

  /** A word for the STRING or BYTES value at {@code view}. */
  public static long viewWord(long view) {
    long head = OffHeap.getLong(view);
    long tail = OffHeap.getLong(view + 8);
    int length = (int) head;
    if (length <= Views.MAX_INLINE) {
      return fold(fold(0, head), tail);
    }
    long hash = length;
    for (int i = 0; i < length - 8; i += 8) {
      hash = fold(hash, OffHeap.getLong(tail + i));
    }
    return fold(hash, OffHeap.getLong(tail + length - 8));
  }

  private static long fold(long hash, long word) {
    long x = (hash ^ word) * GOLDEN;
    return x ^ x >>> 29;
  }
}
