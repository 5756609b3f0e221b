package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;
import org.jspecify.annotations.Nullable;

/**
 * One key's part in the number that {@link CodeCache} gives a row: a dictionary code, the row of a
 * join's table that the key came from, or an integer's distance from the least one.
 */
final class KeyDigit {
  /** Ranges up to this size grow just as far as needed. Larger ones leave room, to grow seldom. */
  private static final int EXACT_SPAN = 64;

  /** The dictionary or table that is numbered; null for a range of integers. */
  private @Nullable Object numbered;

  private long least;
  private long span;
  private boolean nullable;

  /** How many values the digit takes. NULL is the last. */
  long radix() {
    return span + (nullable ? 1 : 0);
  }

  /** Gets ready for codes below {@code size}, and returns whether earlier digits still hold. */
  @SuppressWarnings("ReferenceEquality") // Other contents come in another object.
  boolean number(Object source, int size, boolean nulls) {
    boolean same = numbered == source && (nullable || !nulls);
    if (!same) {
      nullable = nulls;
      numbered = source;
      least = 0;
      span = size;
    }
    return same;
  }

  /** Gets ready for some integers, and returns whether earlier digits still hold. */
  boolean cover(long min, long max, boolean nulls) {
    boolean empty = numbered != null || span == 0;
    if (!empty
        && (nullable || !nulls)
        && (min > max || (min >= least && max <= least + span - 1))) {
      return true;
    }
    nullable = nulls || (nullable && !empty);
    numbered = null;
    if (min > max) {
      span = empty ? 1 : span;
      least = empty ? 0 : least;
      return false;
    }
    long low = empty ? min : Math.min(min, least);
    long high = empty ? max : Math.max(max, least + span - 1);
    if (low < Long.MIN_VALUE / 4 || high > Long.MAX_VALUE / 4) {
      least = 0;
      span = Long.MAX_VALUE / 2;
      return false;
    }
    long room = empty || high - low < EXACT_SPAN ? 0 : (high - low) / 4;
    long below = low < least ? room : 0;
    long above = high > least + span - 1 ? room : 0;
    least = low - below;
    span = high + above - least + 1;
    return false;
  }

  void forget() {
    numbered = null;
    span = 0;
  }

  /** Appends the digits of integers that were read into {@code values}. */
  void append(long[] values, int count, int[] combined) {
    int radix = (int) radix();
    long base = least;
    for (int i = 0; i < count; i++) {
      combined[i] = combined[i] * radix + (int) (values[i] - base);
    }
  }

  /** Appends the digits of a vector's unsigned codes. */
  void append(Vector codes, int[] positions, int count, int[] combined) {
    int radix = (int) radix();
    long address = codes.values();
    switch (codes.width()) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          combined[i] = combined[i] * radix + (OffHeap.getByte(address + positions[i]) & 0xFF);
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          combined[i] =
              combined[i] * radix + (OffHeap.getShort(address + 2L * positions[i]) & 0xFFFF);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          combined[i] = combined[i] * radix + OffHeap.getInt(address + 4L * positions[i]);
        }
      }
    }
  }

  /** Puts right the rows that are NULL, given what {@code combined} was before the digit. */
  void appendNulls(long validity, int[] positions, int count, int[] before, int[] combined) {
    int radix = (int) radix();
    for (int i = 0; i < count; i++) {
      int valid = -Validity.bit(validity, positions[i]);
      combined[i] = (combined[i] & valid) | ((before[i] * radix + radix - 1) & ~valid);
    }
  }
}
