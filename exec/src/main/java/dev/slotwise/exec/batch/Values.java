package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Converts between vectors and the boxed values that {@link Kind} lists. Not for inner loops. */
public final class Values {
  private static final long MICROS_PER_SECOND = 1_000_000;

  private Values() {}

  public static @Nullable Object get(Vector vector, int position) {
    if (vector.isNull(position)) {
      return null;
    }
    Type type = vector.type();
    return switch (type.kind()) {
      case FLOAT64 -> vector.getDouble(position);
      case STRING, JSON -> Views.toText(vector.address(position));
      case BYTES, INTERVAL, ARRAY, STRUCT ->
          new ByteString(Views.toBytes(vector.address(position)));
      case DECIMAL ->
          vector.valueWidth() == 16
              ? new BigDecimal(vector.getInt128(position).toBigInteger(), type.scale())
              : box(type, vector.getLong(position));
      default -> box(type, vector.getLong(position));
    };
  }

  /** Boxes the stored form of an integer kind. */
  public static Object box(Type type, long value) {
    return switch (type.kind()) {
      case BOOL -> value != 0;
      case INT64 -> value;
      case DECIMAL -> BigDecimal.valueOf(value, type.scale());
      case DATE -> LocalDate.ofEpochDay(value);
      case TIME -> LocalTime.ofNanoOfDay(value * 1000);
      case DATETIME -> LocalDateTime.ofInstant(instant(value), ZoneOffset.UTC);
      case TIMESTAMP -> instant(value);
      case FLOAT64, STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT ->
          throw new IllegalArgumentException(type + " is not an integer kind");
    };
  }

  /** The stored form of an integer kind. A decimal beyond 64 bits is an ArithmeticException. */
  public static long unbox(Type type, Object value) {
    return switch (type.kind()) {
      case BOOL -> (Boolean) value ? 1 : 0;
      case INT64 -> (Long) value;
      case DECIMAL -> unscaled(type, value).longValueExact();
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIME -> ((LocalTime) value).toNanoOfDay() / 1000;
      case DATETIME -> micros(((LocalDateTime) value).toInstant(ZoneOffset.UTC));
      case TIMESTAMP -> micros((Instant) value);
      case FLOAT64, STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT ->
          throw new IllegalArgumentException(type + " is not an integer kind");
    };
  }

  public static Int128 unboxDecimal(Type type, Object value) {
    return Int128.of(unscaled(type, value));
  }

  /** Copies a STRING or BYTES value into {@code arena} and returns its view. */
  public static long unboxView(Object value, Arena arena) {
    return value instanceof ByteString bytes
        ? Views.of(bytes.toArray(), arena)
        : Views.of((String) value, arena);
  }

  /** A constant vector of a value, held in {@code arena}. */
  public static Vector constant(Type type, @Nullable Object value, Arena arena) {
    int width = type.kind().isView() ? Views.WIDTH : Math.min(8, type.maxWidth());
    long address = arena.allocate(16);
    if (value == null) {
      OffHeap.fill(address, 16, (byte) 0);
      return Vector.constant(type, width, address, address);
    }
    switch (type.kind()) {
      case FLOAT64 -> OffHeap.putDouble(address, (Double) value);
      case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT ->
          Views.copy(unboxView(value, arena), address);
      case DECIMAL -> {
        Int128 unscaled = unboxDecimal(type, value);
        OffHeap.putLong(address, unscaled.low());
        OffHeap.putLong(address + 8, unscaled.high());
        width = unscaled.fitsLong() ? 8 : 16;
      }
      default -> OffHeap.putLong(address, unbox(type, value));
    }
    return Vector.constant(type, width, address, 0);
  }

  /** Orders two boxed values of one kind as ORDER BY does: NaN first, strings by code point. */
  @SuppressWarnings("unchecked")
  public static int compare(Object left, Object right) {
    if (left instanceof String text) {
      return Arrays.compareUnsigned(
          text.getBytes(StandardCharsets.UTF_8), ((String) right).getBytes(StandardCharsets.UTF_8));
    }
    if (left instanceof Double number) {
      return Long.compare(orderedBits(number), orderedBits((Double) right));
    }
    return ((Comparable<Object>) left).compareTo(right);
  }

  /** A signed integer that orders as ORDER BY orders doubles: NaN first, and the zeros equal. */
  public static long orderedBits(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return Double.isNaN(value) ? Long.MIN_VALUE : bits ^ (bits >> 63 >>> 1);
  }

  private static BigInteger unscaled(Type type, Object value) {
    return ((BigDecimal) value).setScale(type.scale(), RoundingMode.UNNECESSARY).unscaledValue();
  }

  private static Instant instant(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, MICROS_PER_SECOND), Math.floorMod(micros, MICROS_PER_SECOND) * 1000);
  }

  private static long micros(Instant instant) {
    return Math.multiplyExact(instant.getEpochSecond(), MICROS_PER_SECOND)
        + instant.getNano() / 1000;
  }
}
