package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One pass over a flat vector, which finds its bounds and feeds its values to a sketch. */
final class ColumnSurvey {
  /** Bounds live on the heap, so those of long strings are cut to this. */
  private static final int LONGEST_BOUND = 48;

  private final Vector vector;
  private final int count;
  private final @Nullable DistinctSketch sketch;
  private @Nullable Object min;
  private @Nullable Object max;
  private int width;
  private long outlineBytes;

  ColumnSurvey(Vector vector, int count, @Nullable DistinctSketch sketch) {
    this.vector = vector;
    this.count = count;
    this.sketch = sketch;
    this.width = vector.width();
    Kind kind = vector.type().kind();
    if (kind.isView()) {
      surveyStrings();
    } else if (kind == Kind.FLOAT64) {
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

  /** The bytes of the strings that are too long for their views. */
  long outlineBytes() {
    return outlineBytes;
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
    long values = vector.values();
    long validity = vector.validity();
    int stride = vector.width();
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      if (validity == 0 || Validity.isValid(validity, i)) {
        long value = OffHeap.getInteger(values + (long) i * stride, stride);
        low = Math.min(low, value);
        high = Math.max(high, value);
        count(value);
      }
    }
    width = 1;
    if (low <= high) {
      min = Values.box(vector.type(), low);
      max = Values.box(vector.type(), high);
      width = Math.max(widthOf(low), widthOf(high));
    }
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

  private void surveyStrings() {
    long lowest = 0;
    long highest = 0;
    for (int i = 0; i < count; i++) {
      if (!vector.isNull(i)) {
        long view = vector.values() + 16L * i;
        int length = Views.length(view);
        outlineBytes += length > Views.MAX_INLINE ? length : 0;
        lowest = lowest == 0 || Views.compare(view, lowest) < 0 ? view : lowest;
        highest = highest == 0 || Views.compare(view, highest) > 0 ? view : highest;
        if (sketch != null) {
          count(Hashing.viewWord(view));
        }
      }
    }
    if (lowest != 0) {
      min = box(prefix(lowest));
      max = upperBound(highest);
    }
  }

  /** The start of a value, cut between characters. */
  private static byte[] prefix(long view) {
    int length = Math.min(Views.length(view), LONGEST_BOUND);
    long data = Views.data(view);
    while (length > 0
        && length < Views.length(view)
        && (OffHeap.getByte(data + length) & 0xC0) == 0x80) {
      length--;
    }
    byte[] bytes = new byte[length];
    OffHeap.copy(data, bytes, 0, length);
    return bytes;
  }

  private @Nullable Object upperBound(long view) {
    byte[] bytes = prefix(view);
    if (bytes.length == Views.length(view)) {
      return box(bytes);
    }
    // Raising an ASCII character keeps the text valid.
    for (int last = bytes.length - 1; last >= 0; last--) {
      if (bytes[last] >= 0 && bytes[last] < Byte.MAX_VALUE) {
        bytes[last]++;
        return box(Arrays.copyOf(bytes, last + 1));
      }
    }
    return null;
  }

  private Object box(byte[] bytes) {
    return vector.type().kind().isText()
        ? new String(bytes, StandardCharsets.UTF_8)
        : new ByteString(bytes);
  }
}
