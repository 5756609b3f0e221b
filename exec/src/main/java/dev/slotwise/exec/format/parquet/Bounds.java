package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.format.file.StoredValues;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/** Boxed bounds on a chunk's values. One that is absent or cannot be trusted is null. */
record Bounds(@Nullable Object min, @Nullable Object max) {
  static final Bounds UNKNOWN = new Bounds(null, null);

  /** Longer strings are not worth keeping on the heap for every chunk. */
  private static final int LONGEST = 256;

  /**
   * Decodes a chunk's statistics.
   *
   * @param ordered whether the writer is known to have compared values in their type's order
   */
  static Bounds of(ParquetColumn column, @Nullable Statistics statistics, boolean ordered) {
    Kind kind = column.type().kind();
    if (statistics == null || kind == Kind.INTERVAL || kind == Kind.JSON) {
      return UNKNOWN;
    }
    // The older fields were compared as signed numbers or signed bytes, whatever the type.
    boolean signed =
        switch (column.physical()) {
          case BOOLEAN, INT32, INT64, FLOAT, DOUBLE -> !column.unsigned();
          case INT96, BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> false;
        };
    Object min;
    Object max;
    if ((ordered || signed) && (statistics.isSetMin_value() || statistics.isSetMax_value())) {
      if (column.conversion() == Conversion.BIG_ENDIAN_DECIMAL && isTruncated(statistics)) {
        return UNKNOWN;
      }
      min = decode(column, statistics.getMin_value());
      max = decode(column, statistics.getMax_value());
    } else if (signed) {
      min = decode(column, statistics.getMin());
      max = decode(column, statistics.getMax());
    } else {
      return UNKNOWN;
    }
    // A NaN on either side means that comparisons failed, which may have spoilt the other too.
    boolean spoilt =
        isNaN(min) || isNaN(max) || (min != null && max != null && Values.compare(min, max) > 0);
    return spoilt ? UNKNOWN : new Bounds(min, max);
  }

  private static boolean isTruncated(Statistics statistics) {
    return (statistics.isSetIs_min_value_exact() && !statistics.is_min_value_exact)
        || (statistics.isSetIs_max_value_exact() && !statistics.is_max_value_exact);
  }

  private static boolean isNaN(@Nullable Object value) {
    return value instanceof Double number && number.isNaN();
  }

  private static @Nullable Object decode(ParquetColumn column, byte @Nullable [] bytes) {
    if (bytes == null
        || bytes.length > LONGEST
        || (column.physical() != Physical.BYTE_ARRAY && bytes.length != column.width())) {
      return null;
    }
    ByteBuffer value = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return switch (column.physical()) {
      case BOOLEAN -> bytes[0] != 0;
      case INT32 -> integer(column, value.getInt());
      case INT64 -> integer(column, value.getLong());
      case INT96 -> null;
      case FLOAT -> (double) value.getFloat();
      case DOUBLE -> value.getDouble();
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> binary(column, bytes);
    };
  }

  private static @Nullable Object integer(ParquetColumn column, long stored) {
    Type type = column.type();
    return switch (column.conversion()) {
      case UNSIGNED_32 -> stored & 0xFFFFFFFFL;
      case UNSIGNED_64 -> new BigDecimal(Long.toUnsignedString(stored));
      case IN_RANGE, MILLIS, NANOS -> {
        long value = Converter.rescale(column.conversion(), stored);
        boolean valid = value >= StoredValues.earliest(type) && value <= StoredValues.latest(type);
        yield valid ? Values.box(type, value) : null;
      }
      default -> Values.box(type, stored);
    };
  }

  private static @Nullable Object binary(ParquetColumn column, byte[] bytes) {
    ByteBuffer value = ByteBuffer.wrap(bytes);
    return switch (column.conversion()) {
      case BIG_ENDIAN_DECIMAL ->
          bytes.length == 0 || bytes.length > 16
              ? null
              : new BigDecimal(new BigInteger(bytes), column.type().scale());
      case FLOAT_16 -> StoredValues.half(Short.reverseBytes(value.getShort()));
      case UUID -> new UUID(value.getLong(), value.getLong()).toString();
      default -> column.isText() ? text(bytes) : new ByteString(bytes);
    };
  }

  /** A truncated bound is still a bound, unless it was cut inside a character. */
  private static @Nullable String text(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes) ? text : null;
  }
}
