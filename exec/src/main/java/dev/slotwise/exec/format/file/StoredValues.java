package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Type;

/** Conversions and limits that the values of binary formats share. */
public final class StoredValues {
  private StoredValues() {}

  /** The value of an IEEE half-precision number. */
  public static double half(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double magnitude;
    if (exponent == 0x1F) {
      magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else {
      magnitude = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
    }
    return bits < 0 ? -magnitude : magnitude;
  }

  /** The least value of a type of dates or times. */
  public static long earliest(Type type) {
    return switch (type.kind()) {
      case DATE -> Civil.MIN_DATE;
      case TIME -> 0;
      default -> Civil.MIN_MICROS;
    };
  }

  public static long latest(Type type) {
    return switch (type.kind()) {
      case DATE -> Civil.MAX_DATE;
      case TIME -> Civil.DAY - 1;
      default -> Civil.MAX_MICROS;
    };
  }

  public static FileFault outOfRange(Type type) {
    return switch (type.kind()) {
      case DECIMAL ->
          new FileFault(SqlState.OUT_OF_RANGE, "it holds a value too large for " + type);
      case INTERVAL ->
          new FileFault(SqlState.DATETIME_OVERFLOW, "it holds an INTERVAL beyond 10,000 years");
      case TIME -> new FileFault(SqlState.DATETIME_OVERFLOW, "it holds a TIME outside one day");
      default ->
          new FileFault(
              SqlState.DATETIME_OVERFLOW, "it holds a " + type + " outside the years 1 to 9999");
    };
  }

  public static FileFault notUtf8() {
    return new FileFault(SqlState.BAD_FILE, "it holds a string that is not valid UTF-8");
  }
}
