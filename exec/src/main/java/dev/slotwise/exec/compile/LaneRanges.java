package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;

/**
 * Tests all values of a 1- or 2-byte column against a range, eight or four in each word. It makes a
 * bit for each row, and then turns the bits into positions.
 */
final class LaneRanges {
  private static final long BYTE_TOPS = 0x8080808080808080L;
  private static final long SHORT_TOPS = 0x8000800080008000L;

  /** Multiplying by these moves the top bit of each lane into the top bits of the word. */
  private static final long BYTE_GATHER = 0x0002040810204081L;

  private static final long SHORT_GATHER = 0x0000200040008001L;

  private LaneRanges() {}

  static boolean suits(Batch batch, Vector values) {
    return batch.selection() == null
        && batch.count() % 64 == 0
        && values.form() == Vector.Form.FLAT
        && values.width() <= 2;
  }

  /**
   * Writes the positions of the values from {@code min} to {@code max}, and returns their number.
   */
  static int select(Vector values, int count, long min, long max, int[] passed) {
    int width = values.width();
    long most = (1L << (8 * width - 1)) - 1;
    long low = Math.max(min, -most - 1);
    long high = Math.min(max, most);
    if (low > high) {
      return 0;
    }
    long ones = width == 1 ? BYTE_TOPS >>> 7 : SHORT_TOPS >>> 15;
    long lows = (low & (2 * most + 1)) * ones;
    long spans = (high - low) * ones;
    long validity = values.validity();
    int found = 0;
    for (int first = 0; first < count; first += 64) {
      long address = values.values() + (long) first * width;
      long bits = width == 1 ? ofBytes(address, lows, spans) : ofShorts(address, lows, spans);
      found =
          positions(
              validity == 0 ? bits : bits & OffHeap.getLong(validity + (first >>> 3)),
              first,
              passed,
              found);
    }
    return found;
  }

  private static long ofBytes(long address, long lows, long spans) {
    long bits = 0;
    for (int word = 0; word < 8; word++) {
      bits |=
          (within(OffHeap.getLong(address + 8L * word), lows, spans, BYTE_TOPS) * BYTE_GATHER)
              >>> 56
              << (8 * word);
    }
    return bits;
  }

  private static long ofShorts(long address, long lows, long spans) {
    long bits = 0;
    for (int word = 0; word < 16; word++) {
      bits |=
          (within(OffHeap.getLong(address + 8L * word), lows, spans, SHORT_TOPS) * SHORT_GATHER)
              >>> 60
              << (4 * word);
    }
    return bits;
  }

  /** Sets the top bit of each lane whose distance from its low, unsigned, is at most its span. */
  private static long within(long lanes, long lows, long spans, long tops) {
    long distance = ((lanes | tops) - (lows & ~tops)) ^ ((lanes ^ ~lows) & tops);
    long lowBitsFit = (spans | tops) - (distance & ~tops);
    return ((spans & ~distance) | (~(spans ^ distance) & lowBitsFit)) & tops;
  }

  /**
   * Writes four at a time, past the last if need be, since the end of a loop is hard to predict.
   */
  private static int positions(long bits, int first, int[] passed, int from) {
    int end = from + Long.bitCount(bits);
    long left = bits;
    for (int next = from; next < end; next += 4) {
      for (int i = 0; i < 4; i++) {
        OffHeap.putInt(passed, next + i, first + Long.numberOfTrailingZeros(left));
        left &= left - 1;
      }
    }
    return end;
  }
}
