package dev.slotwise.exec.spill;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;

/**
 * A run of integers in whole bytes: as they are, as distances from the least, or as steps from one
 * to the next, whichever is narrowest. Arithmetic wraps, so any 64-bit values survive. The loops
 * move whole words, and may touch 7 bytes past the end.
 */
final class IntegerPacking {
  private static final byte PLAIN = 0;
  private static final byte OFFSETS = 1;
  private static final byte STEPS = 2;

  private static final int METHOD = 0;
  private static final int PACKED_WIDTH = 1;
  private static final int VALUE_WIDTH = 2;
  private static final int BASE = 3;
  private static final int START = 11;
  private static final int HEADER = 19;

  private IntegerPacking() {}

  static long mostBytes(int count, int width) {
    return HEADER + (long) count * width;
  }

  /** Writes a run at {@code to} and returns its end. */
  static long pack(long[] values, int count, long to) {
    long min = values[0];
    long max = min;
    long minStep = count > 1 ? values[1] - values[0] : 0;
    long maxStep = minStep;
    for (int i = 1; i < count; i++) {
      long value = values[i];
      long step = value - values[i - 1];
      min = Math.min(min, value);
      max = Math.max(max, value);
      minStep = Math.min(minStep, step);
      maxStep = Math.max(maxStep, step);
    }
    int valueWidth = Math.max(signedWidth(min), signedWidth(max));
    int offsetWidth = unsignedWidth(max - min);
    int stepWidth = unsignedWidth(maxStep - minStep);
    int width = Math.min(offsetWidth, stepWidth);
    byte method = stepWidth < offsetWidth ? STEPS : width < valueWidth ? OFFSETS : PLAIN;
    long base = method == STEPS ? minStep : method == OFFSETS ? min : 0;
    long start = method == STEPS ? values[0] - minStep : 0;
    OffHeap.putByte(to + METHOD, method);
    OffHeap.putByte(to + PACKED_WIDTH, (byte) width);
    OffHeap.putByte(to + VALUE_WIDTH, (byte) valueWidth);
    OffHeap.putLong(to + BASE, base);
    OffHeap.putLong(to + START, start);
    long next = to + HEADER;
    if (width > 0 && method == STEPS) {
      long previous = start;
      for (int i = 0; i < count; i++, next += width) {
        OffHeap.putLong(next, values[i] - previous - base);
        previous = values[i];
      }
    } else if (width > 0) {
      for (int i = 0; i < count; i++, next += width) {
        OffHeap.putLong(next, values[i] - base);
      }
    }
    return next;
  }

  private static int signedWidth(long value) {
    return value == (byte) value ? 1 : value == (short) value ? 2 : value == (int) value ? 4 : 8;
  }

  private static int unsignedWidth(long range) {
    return (71 - Long.numberOfLeadingZeros(range)) >> 3;
  }

  /** The least of 1, 2, 4 and 8 bytes that holds every value of the run. */
  static int valueWidth(long run) {
    return OffHeap.getByte(run + VALUE_WIDTH);
  }

  /** The address of the values if they can be read in place at {@code width}, or else 0. */
  static long inPlace(long run, int width) {
    return OffHeap.getByte(run + METHOD) == PLAIN && valueWidth(run) == width ? run + HEADER : 0;
  }

  static long end(long run, int count) {
    return run + HEADER + (long) count * OffHeap.getByte(run + PACKED_WIDTH);
  }

  /**
   * Writes each value as a word, {@code stride} bytes after the last, so as to overwrite its top.
   */
  static void unpack(long run, int count, long to, int stride) {
    int width = OffHeap.getByte(run + PACKED_WIDTH);
    long mask = width == 0 ? 0 : Views.lowBytes(width);
    long base = OffHeap.getLong(run + BASE);
    long from = run + HEADER;
    long next = to;
    switch (OffHeap.getByte(run + METHOD)) {
      case STEPS -> {
        long value = OffHeap.getLong(run + START);
        for (int i = 0; i < count; i++, from += width, next += stride) {
          value += (OffHeap.getLong(from) & mask) + base;
          OffHeap.putLong(next, value);
        }
      }
      case OFFSETS -> {
        for (int i = 0; i < count; i++, from += width, next += stride) {
          OffHeap.putLong(next, (OffHeap.getLong(from) & mask) + base);
        }
      }
      default -> {
        int spare = 64 - 8 * width;
        for (int i = 0; i < count; i++, from += width, next += stride) {
          OffHeap.putLong(next, OffHeap.getLong(from) << spare >> spare);
        }
      }
    }
  }
}
