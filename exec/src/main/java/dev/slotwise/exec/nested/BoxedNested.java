package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts between the boxed form of an ARRAY or STRUCT, which is its {@link Nested} bytes, and a
 * list of its items in their boxed forms. It needs no off-heap memory. Not for inner loops.
 */
public final class BoxedNested {
  private BoxedNested() {}

  public static int count(Object value) {
    return littleEndian(((ByteString) value).toArray()).getInt() & Nested.COUNT_MASK;
  }

  public static ByteString of(Type type, List<? extends @Nullable Object> values) {
    int count = values.size();
    int width = Nested.widthIn(type);
    byte[][] items = new byte[count][];
    long size = 0;
    for (int i = 0; i < count; i++) {
      Object value = values.get(i);
      items[i] = value == null ? new byte[width] : itemBytes(type.item(i), value);
      size += items[i].length + (width > 0 ? 0 : 4);
    }
    byte[] bytes = new byte[Nested.checkSize(Nested.bodyOffset(count) + size)];
    ByteBuffer out = littleEndian(bytes);
    out.putInt(width << Nested.COUNT_BITS | count).position(Nested.bodyOffset(count));
    for (int i = 0, end = 0; i < count; i++) {
      if (values.get(i) != null) {
        bytes[Nested.HEADER + (i >>> 3)] |= (byte) (1 << (i & 7));
      }
      if (width == 0) {
        end += items[i].length;
        out.putInt(end);
      }
    }
    for (byte[] item : items) {
      out.put(item);
    }
    return new ByteString(bytes);
  }

  /** The elements or fields; one that is nested itself is again a {@link ByteString}. */
  public static List<@Nullable Object> items(Type type, Object value) {
    ByteBuffer in = littleEndian(((ByteString) value).toArray());
    int count = in.getInt(0) & Nested.COUNT_MASK;
    int width = Nested.widthIn(type);
    int body = Nested.bodyOffset(count);
    int first = width > 0 ? body : body + 4 * count;
    List<@Nullable Object> items = new ArrayList<>(count);
    for (int i = 0, start = first; i < count; i++) {
      int end = width > 0 ? start + width : first + in.getInt(body + 4 * i);
      boolean valid = (in.get(Nested.HEADER + (i >>> 3)) >> (i & 7) & 1) != 0;
      items.add(valid ? item(type.item(i), in, start, end) : null);
      start = end;
    }
    return items;
  }

  static byte[] itemBytes(Type type, Object value) {
    if (type.kind().isView()) {
      return value instanceof ByteString bytes
          ? bytes.toArray()
          : ((String) value).getBytes(StandardCharsets.UTF_8);
    }
    byte[] wide = new byte[16];
    ByteBuffer out = littleEndian(wide);
    if (type.kind() == Kind.DECIMAL) {
      Int128 unscaled = Values.unboxDecimal(type, value);
      out.putLong(unscaled.low()).putLong(unscaled.high());
    } else {
      out.putLong(
          value instanceof Double real ? Double.doubleToLongBits(real) : Values.unbox(type, value));
    }
    return Arrays.copyOf(wide, Nested.widthOf(type));
  }

  private static Object item(Type type, ByteBuffer in, int start, int end) {
    return switch (type.kind()) {
      case STRING, JSON -> new String(range(in, start, end), StandardCharsets.UTF_8);
      case BOOL -> in.get(start) != 0;
      case DATE -> Values.box(type, in.getInt(start));
      case FLOAT64 -> in.getDouble(start);
      case DECIMAL ->
          new BigDecimal(
              new Int128(in.getLong(start + 8), in.getLong(start)).toBigInteger(), type.scale());
      default ->
          type.kind().isView()
              ? new ByteString(range(in, start, end))
              : Values.box(type, in.getLong(start));
    };
  }

  private static byte[] range(ByteBuffer in, int start, int end) {
    byte[] bytes = new byte[end - start];
    in.get(start, bytes);
    return bytes;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
