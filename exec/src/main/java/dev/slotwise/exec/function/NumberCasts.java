package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Casts among BOOL and the numbers. They round half away from zero. */
public final class NumberCasts {
  private NumberCasts() {}

  @SqlFunction(
      value = "CAST(BOOL) -> INT64",
      doc = "Converts a value, written `CAST(x AS type)`. Numbers round half away from zero.")
  public static long boolToLong(boolean value) {
    return value ? 1 : 0;
  }

  @SqlFunction("CAST(INT64) -> BOOL")
  public static boolean longToBool(long value) {
    return value != 0;
  }

  @SqlFunction("CAST(INT64) -> FLOAT64")
  public static double longToDouble(long value) {
    return (double) value;
  }

  @SqlFunction(value = "CAST(FLOAT64) -> INT64", fails = true)
  public static long doubleToLong(double value) {
    if (!(value >= -0x1p63 && value < 0x1p63)) {
      throw Failures.outOfRange(Failures.show(value), Type.INT64);
    }
    return (long) roundHalfAway(value);
  }

  @SqlFunction("CAST(INT64) -> DECIMAL")
  public static long longToNarrow(long value, int precision, int scale) {
    return rescaleNarrow(value, 0, precision, scale);
  }

  @SqlFunction(value = "CAST(INT64) -> DECIMAL", fails = true)
  public static Int128 longToWide(long value, int precision, int scale) {
    return rescaleWide(Int128.of(value), 0, precision, scale);
  }

  @SqlFunction("CAST(DECIMAL) -> DECIMAL")
  public static long rescaleNarrow(long value, int from, int precision, int scale) {
    long result = Decimals.rescale(value, from, scale);
    if (!Decimals.hasAtMost(result, precision)) {
      throw outOfRange(Int128.of(value), from, precision, scale);
    }
    return result;
  }

  @SqlFunction(value = "CAST(DECIMAL) -> DECIMAL", fails = true)
  public static Int128 rescaleWide(Int128 value, int from, int precision, int scale) {
    Int128 result = rescale(value, from, scale);
    if (result == null || !Wide.hasAtMost(result, precision)) {
      throw outOfRange(value, from, precision, scale);
    }
    return result;
  }

  @SqlFunction("CAST(DECIMAL) -> INT64")
  public static long narrowToLong(long value, int scale) {
    return Decimals.rescale(value, scale, 0);
  }

  @SqlFunction(value = "CAST(DECIMAL) -> INT64", fails = true)
  public static long wideToLong(Int128 value, int scale) {
    Int128 result = rescale(value, scale, 0);
    if (result == null || !result.fitsLong()) {
      throw Failures.outOfRange(Failures.show(value, scale), Type.INT64);
    }
    return result.low();
  }

  @SqlFunction("CAST(DECIMAL) -> FLOAT64")
  public static double narrowToDouble(long value, int scale) {
    return scale <= Type.MAX_NARROW_PRECISION
        ? Tens.toDouble(value, scale)
        : BigDecimal.valueOf(value, scale).doubleValue();
  }

  @SqlFunction("CAST(DECIMAL) -> FLOAT64")
  public static double wideToDouble(Int128 value, int scale) {
    return value.fitsLong()
        ? narrowToDouble(value.low(), scale)
        : Decimals.big(value, scale).doubleValue();
  }

  @SqlFunction("CAST(FLOAT64) -> DECIMAL")
  public static long doubleToNarrow(double value, int precision, int scale) {
    return narrow(doubleToWide(value, precision, scale));
  }

  @SqlFunction(value = "CAST(FLOAT64) -> DECIMAL", fails = true)
  public static Int128 doubleToWide(double value, int precision, int scale) {
    if (scale <= Tens.MAX_EXACT) {
      double scaled = value * Tens.exact(scale);
      double nearest = Math.rint(scaled);
      // The product is inexact, but it stays on the same side of a half unless it lands on one.
      if (Math.abs(scaled) < 0x1p52
          && Math.abs(scaled - nearest) != 0.5
          && Decimals.hasAtMost((long) nearest, precision)) {
        return Int128.of((long) nearest);
      }
    }
    return convertExactly(value, precision, scale);
  }

  static double roundHalfAway(double value) {
    double nearest = Math.rint(value);
    return Math.abs(value - nearest) == 0.5 ? value + Math.copySign(0.5, value) : nearest;
  }

  static long narrow(Int128 value) {
    if (!value.fitsLong()) {
      throw new ArithmeticException();
    }
    return value.low();
  }

  private static Int128 convertExactly(double value, int precision, int scale) {
    Int128 result =
        Double.isFinite(value) ? Decimals.fit(new BigDecimal(value), precision, scale) : null;
    if (result == null) {
      throw Failures.outOfRange(Failures.show(value), Type.decimal(precision, scale));
    }
    return result;
  }

  /** Null if the result has more than 38 digits. */
  private static @Nullable Int128 rescale(Int128 value, int from, int to) {
    if (to == from) {
      return value;
    }
    if (to > from && Wide.bits(value, to - from) <= Wide.SAFE_BITS) {
      return Wide.scaleUp(value, to - from);
    }
    if (to < from && from - to <= Type.MAX_NARROW_PRECISION) {
      return Wide.divideRounded(value, Tens.power(from - to));
    }
    return Decimals.fit(Decimals.big(value, from), Type.MAX_PRECISION, to);
  }

  private static QueryException outOfRange(Int128 value, int from, int precision, int scale) {
    return Failures.outOfRange(Failures.show(value, from), Type.decimal(precision, scale));
  }
}
