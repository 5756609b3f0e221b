package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.OffHeap;

/** Loops that move fixed-width values between addresses by position. */
public final class Gather {
  private Gather() {}

  /** Sets {@code to[i] = from[positions[i]]}. */
  public static void dense(long from, int width, int[] positions, int count, long to) {
    switch (width) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putByte(to + i, OffHeap.getByte(from + positions[i]));
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putShort(to + 2L * i, OffHeap.getShort(from + 2L * positions[i]));
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putInt(to + 4L * i, OffHeap.getInt(from + 4L * positions[i]));
        }
      }
      case 8 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putLong(to + 8L * i, OffHeap.getLong(from + 8L * positions[i]));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          Views.copy(from + 16L * positions[i], to + 16L * i);
        }
      }
    }
  }

  /** Sets {@code to[targets[i]] = from[positions[i]]}. */
  public static void sparse(
      long from, int width, int[] positions, int count, long to, int[] targets) {
    switch (width) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putByte(to + targets[i], OffHeap.getByte(from + positions[i]));
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putShort(to + 2L * targets[i], OffHeap.getShort(from + 2L * positions[i]));
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putInt(to + 4L * targets[i], OffHeap.getInt(from + 4L * positions[i]));
        }
      }
      case 8 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putLong(to + 8L * targets[i], OffHeap.getLong(from + 8L * positions[i]));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          Views.copy(from + 16L * positions[i], to + 16L * targets[i]);
        }
      }
    }
  }

  /** Reads a dictionary vector's codes, with 0 for a NULL. */
  static void codes(Vector source, int[] positions, int count, int[] codes) {
    long from = source.values();
    switch (source.width()) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          codes[i] = OffHeap.getByte(from + positions[i]) & 0xFF;
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          codes[i] = OffHeap.getShort(from + 2L * positions[i]) & 0xFFFF;
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          codes[i] = OffHeap.getInt(from + 4L * positions[i]);
        }
      }
    }
    long validity = source.validity();
    for (int i = 0; validity != 0 && i < count; i++) {
      codes[i] &= -Validity.bit(validity, positions[i]);
    }
  }

  /** Copies consecutive values, which if the widths differ are integers that fit both. */
  public static void resize(long from, int fromWidth, int count, long to, int toWidth) {
    if (fromWidth == toWidth) {
      OffHeap.copy(from, to, (long) count * toWidth);
      return;
    }
    for (int i = 0; i < count; i++) {
      OffHeap.putInteger(
          to + (long) i * toWidth,
          toWidth,
          OffHeap.getInteger(from + (long) i * fromWidth, fromWidth));
    }
  }

  /** Sign-extends {@code count} integers in place. */
  public static void widen(long values, int count, int fromWidth, int toWidth) {
    for (int i = count - 1; i >= 0; i--) {
      OffHeap.putInteger(
          values + (long) i * toWidth,
          toWidth,
          OffHeap.getInteger(values + (long) i * fromWidth, fromWidth));
    }
  }
}
