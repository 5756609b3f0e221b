package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the bounds of consecutive views, and feeds their values to a sketch. */
final class StringSurvey {
  /** Bounds live on the heap, so those of long strings are cut to this. */
  private static final int LONGEST_BOUND = 48;

  private StringSurvey() {}

  static ColumnSummary of(
      Vector flat, int count, @Nullable DistinctSketch sketch, long nulls, long bytes) {
    long lowest = 0;
    long highest = 0;
    long validity = flat.validity();
    for (int i = 0; i < count; i++) {
      if (validity == 0 || Validity.isValid(validity, i)) {
        long view = flat.values() + (long) i * Views.WIDTH;
        lowest = lowest == 0 || Views.compare(view, lowest) < 0 ? view : lowest;
        highest = highest == 0 || Views.compare(view, highest) > 0 ? view : highest;
        if (sketch != null) {
          sketch.add(Hashing.mix(0, Hashing.viewWord(view)));
        }
      }
    }
    Kind kind = flat.type().kind();
    return lowest == 0
        ? new ColumnSummary(false, null, null, nulls, bytes)
        : new ColumnSummary(
            true, box(kind, prefix(lowest)), upperBound(kind, highest), nulls, bytes);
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

  private static @Nullable Object upperBound(Kind kind, long view) {
    byte[] bytes = prefix(view);
    if (bytes.length == Views.length(view)) {
      return box(kind, bytes);
    }
    // Raising an ASCII character keeps the text valid.
    for (int last = bytes.length - 1; last >= 0; last--) {
      if (bytes[last] >= 0 && bytes[last] < Byte.MAX_VALUE) {
        bytes[last]++;
        return box(kind, Arrays.copyOf(bytes, last + 1));
      }
    }
    return null;
  }

  private static Object box(Kind kind, byte[] bytes) {
    return kind.isText() ? new String(bytes, StandardCharsets.UTF_8) : new ByteString(bytes);
  }
}
