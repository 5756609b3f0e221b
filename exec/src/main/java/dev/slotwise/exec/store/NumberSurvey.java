package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import org.jspecify.annotations.Nullable;

/** Finds the bounds of a flat vector of a fixed-width type, and feeds its values to a sketch. */
final class NumberSurvey {
  private final Vector vector;
  private final int count;
  private final @Nullable DistinctSketch sketch;
  private @Nullable Object min;
  private @Nullable Object max;
  private int width;

  NumberSurvey(Vector vector, int count, @Nullable DistinctSketch sketch) {
    this.vector = vector;
    this.count = count;
    this.sketch = sketch;
    this.width = vector.width();
    if (vector.type().kind() == Kind.FLOAT64) {
      surveyDoubles();
    } else if (width == 16) {
      surveyWideIntegers();
    } else {
      surveyIntegers();
    }
  }

  /** The narrowest width that holds every value. */
  int width() {
    return width;
  }

  ColumnSummary summary(long nulls, long bytes) {
    return new ColumnSummary(min != null, min, max, nulls, bytes);
  }

  private void count(long word) {
    if (sketch != null) {
      sketch.add(Hashing.mix(0, word));
    }
  }

  private void surveyIntegers() {
    long[] values = new long[Math.min(count, Batch.CAPACITY)];
    int[] scratch = new int[vector.mayHaveNulls() ? values.length : 0];
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int from = 0; from < count; from += Batch.CAPACITY) {
      int present = readPresent(from, scratch, values);
      low = Math.min(low, least(values, present));
      high = Math.max(high, greatest(values, present));
    }
    width = 1;
    if (low <= high) {
      min = Values.box(vector.type(), low);
      max = Values.box(vector.type(), high);
      width = Math.max(widthOf(low), widthOf(high));
      if (sketch != null) {
        countIntegers(low, high - low, scratch, values);
      }
    }
  }

  /** Values in a narrow range repeat, so each is marked and then hashed only once. */
  private void countIntegers(long low, long span, int[] scratch, long[] values) {
    boolean[] seen = new boolean[span >= 0 && span < count / 2 ? (int) span + 1 : 0];
    for (int from = 0; from < count; from += Batch.CAPACITY) {
      int present = readPresent(from, scratch, values);
      if (seen.length > 0) {
        mark(values, present, low, seen);
      } else {
        countAll(values, present);
      }
    }
    for (int offset = 0; offset < seen.length; offset++) {
      if (seen[offset]) {
        count(low + offset);
      }
    }
  }

  private static void mark(long[] values, int present, long low, boolean[] seen) {
    for (int i = 0; i < present; i++) {
      seen[(int) (values[i] - low)] = true;
    }
  }

  private void countAll(long[] values, int present) {
    for (int i = 0; i < present; i++) {
      count(values[i]);
    }
  }

  /** Reads the values that are not NULL among a batch of rows, and returns their number. */
  private int readPresent(int from, int[] scratch, long[] values) {
    Vector part = vector.slice(from);
    int rows = Math.min(Batch.CAPACITY, count - from);
    if (!part.mayHaveNulls()) {
      Integers.read(part, Batch.EMPTY.positions(), rows, values);
      return rows;
    }
    int present = 0;
    for (int i = 0; i < rows; i++) {
      scratch[present] = i;
      present += Validity.isValid(part.validity(), i) ? 1 : 0;
    }
    Integers.read(part, scratch, present, values);
    return present;
  }

  private static long least(long[] values, int count) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      least = Math.min(least, values[i]);
    }
    return least;
  }

  private static long greatest(long[] values, int count) {
    long greatest = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      greatest = Math.max(greatest, values[i]);
    }
    return greatest;
  }

  private static int widthOf(long value) {
    return value == (byte) value ? 1 : value == (short) value ? 2 : value == (int) value ? 4 : 8;
  }

  private void surveyWideIntegers() {
    int lowest = -1;
    int highest = -1;
    width = 1;
    for (int i = 0; i < count; i++) {
      if (!vector.isNull(i)) {
        Int128 value = vector.getInt128(i);
        lowest = lowest < 0 || value.compareTo(vector.getInt128(lowest)) < 0 ? i : lowest;
        highest = highest < 0 || value.compareTo(vector.getInt128(highest)) > 0 ? i : highest;
        width = Math.max(width, value.fitsLong() ? widthOf(value.low()) : 16);
        count(Hashing.word(value.high(), value.low()));
      }
    }
    if (lowest >= 0) {
      min = Values.get(vector, lowest);
      max = Values.get(vector, highest);
    }
  }

  private void surveyDoubles() {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      if (!vector.isNull(i)) {
        double value = OffHeap.getDouble(vector.values() + 8L * i);
        low = value < low ? value : low;
        high = value > high ? value : high;
        count(Hashing.word(value));
      }
    }
    if (low <= high) {
      min = low;
      max = high;
    }
  }
}
