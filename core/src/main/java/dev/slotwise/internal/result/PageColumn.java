package dev.slotwise.internal.result;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** One column of a page. Only {@link #boxed} and {@link #text} may be asked for a NULL's value. */
public final class PageColumn {
  private static final byte[] NO_BYTES = {};

  private final Type type;
  private final Kind kind;
  private final boolean @Nullable [] nulls;

  /** The stored integer, the bits of a double, or for strings where the row's bytes end. */
  private final long[] words;

  /** The upper halves of 128-bit decimals. */
  private final long @Nullable [] high;

  private final byte[] bytes;

  private PageColumn(
      Type type, boolean @Nullable [] nulls, long[] words, long @Nullable [] high, byte[] bytes) {
    this.type = type;
    this.kind = type.kind();
    this.nulls = nulls;
    this.words = words;
    this.high = high;
    this.bytes = bytes;
  }

  static PageColumn of(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return new PageColumn(Type.STRING, null, new long[] {bytes.length}, null, bytes);
  }

  static PageColumn copyOf(Vector vector, int from, int count) {
    assert vector.form() == Vector.Form.FLAT;
    boolean[] nulls = vector.mayHaveNulls() ? new boolean[count] : null;
    for (int i = 0; nulls != null && i < count; i++) {
      nulls[i] = vector.isNull(from + i);
    }
    int width = vector.width();
    long first = vector.values() + (long) from * width;
    long[] words = new long[count];
    if (vector.type().kind().isView()) {
      PageColumn column =
          new PageColumn(vector.type(), nulls, words, null, copyStrings(first, nulls, words));
      return vector.type().kind() == Kind.INTERVAL ? column.intervalsAsText() : column;
    }
    for (int i = 0; i < count; i++) {
      words[i] = OffHeap.getInteger(first + (long) i * width, width);
    }
    long[] high = width == 16 ? new long[count] : null;
    for (int i = 0; high != null && i < count; i++) {
      high[i] = OffHeap.getLong(first + 16L * i + 8);
    }
    return new PageColumn(vector.type(), nulls, words, high, NO_BYTES);
  }

  private PageColumn intervalsAsText() {
    StringBuilder text = new StringBuilder();
    long[] ends = new long[words.length];
    for (int row = 0; row < ends.length; row++) {
      ends[row] = text.append(isNull(row) ? "" : Interval.of(bytes(row))).length();
    }
    return new PageColumn(
        Type.STRING, nulls, ends, null, text.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static byte[] copyStrings(long views, boolean @Nullable [] nulls, long[] ends) {
    long total = 0;
    for (int i = 0; i < ends.length; i++) {
      total += nulls != null && nulls[i] ? 0 : Views.length(views + (long) i * Views.WIDTH);
      ends[i] = total;
    }
    byte[] bytes = new byte[Math.toIntExact(total)];
    for (int i = 0, start = 0; i < ends.length; start = (int) ends[i++]) {
      if (ends[i] > start) {
        OffHeap.copy(
            Views.data(views + (long) i * Views.WIDTH), bytes, start, (int) ends[i] - start);
      }
    }
    return bytes;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isNull(int row) {
    return nulls != null && nulls[row];
  }

  /** The stored form of an integer kind, or the bits of a double. */
  public long stored(int row) {
    return words[row];
  }

  /** The value of a DECIMAL or an INT64. */
  public BigDecimal decimal(int row) {
    long upper = upperHalf(row);
    return upper == words[row] >> 63
        ? BigDecimal.valueOf(words[row], type.scale())
        : new BigDecimal(new Int128(upper, words[row]).toBigInteger(), type.scale());
  }

  public byte[] bytes(int row) {
    return Arrays.copyOfRange(bytes, start(row), end(row));
  }

  /** The value in the boxed form of its kind. */
  public @Nullable Object boxed(int row) {
    return isNull(row) ? null : box(row);
  }

  public @Nullable String text(int row, ZoneId zone) {
    if (isNull(row)) {
      return null;
    }
    return switch (kind) {
      case STRING, JSON -> string(row);
      case INT64 -> Long.toString(words[row]);
      case DECIMAL -> decimal(row).toPlainString();
      case BYTES -> Base64.getEncoder().encodeToString(bytes(row));
      default -> ValueText.format(type, box(row), zone);
    };
  }

  long upperHalf(int row) {
    return high == null ? words[row] >> 63 : high[row];
  }

  byte[] allBytes() {
    return bytes;
  }

  int start(int row) {
    return row == 0 ? 0 : end(row - 1);
  }

  int end(int row) {
    return (int) words[row];
  }

  long heapBytes() {
    return (high == null ? 8L : 16L) * words.length + bytes.length;
  }

  private Object box(int row) {
    return switch (kind) {
      case FLOAT64 -> Double.longBitsToDouble(words[row]);
      case DECIMAL -> decimal(row);
      case STRING, JSON -> string(row);
      case BYTES, ARRAY, STRUCT -> new ByteString(bytes(row));
      default -> Values.box(type, words[row]);
    };
  }

  private String string(int row) {
    return new String(bytes, start(row), end(row) - start(row), StandardCharsets.UTF_8);
  }
}
