package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** ROUND, TRUNC, FLOOR and CEIL. As in GoogleSQL, they make a FLOAT64 of an INT64. */
public final class Rounding {
  /** More places than this, on either side of the point, change nothing further. */
  private static final int MOST_PLACES = 400;

  private Rounding() {}

  @SqlFunction({
    "ROUND(INT64) -> FLOAT64",
    "TRUNC(INT64) -> FLOAT64",
    "FLOOR(INT64) -> FLOAT64",
    "CEIL(INT64) -> FLOAT64",
    "CEILING(INT64) -> FLOAT64"
  })
  public static double whole(long value) {
    return (double) value;
  }

  @SqlFunction(
      value = "ROUND(FLOAT64) -> FLOAT64",
      doc =
          "Rounds half away from zero, to a whole number or to the given places. Negative places lie before the point.")
  public static double round(double value) {
    return NumberCasts.roundHalfAway(value);
  }

  @SqlFunction("ROUND(DECIMAL) -> DECIMAL")
  public static long roundNarrow(long value, int from, int precision, int scale) {
    return narrow(value, 0, from, precision, scale, RoundingMode.HALF_UP);
  }

  @SqlFunction(value = "ROUND(DECIMAL) -> DECIMAL", decimal = DecimalRule.WHOLE)
  public static Int128 roundWide(Int128 value, int from, int precision, int scale) {
    return wide(value, 0, from, precision, scale, RoundingMode.HALF_UP);
  }

  @SqlFunction(value = "ROUND(FLOAT64, INT64) -> FLOAT64", fails = true)
  public static double roundTo(double value, long places) {
    return real(value, places, RoundingMode.HALF_UP);
  }

  @SqlFunction("ROUND(INT64, INT64) -> FLOAT64")
  public static double roundLongTo(long value, long places) {
    return places >= 0 ? (double) value : real((double) value, places, RoundingMode.HALF_UP);
  }

  @SqlFunction("ROUND(DECIMAL, INT64) -> DECIMAL")
  public static long roundNarrowTo(long value, long places, int from, int precision, int scale) {
    return narrow(value, limit(places), from, precision, scale, RoundingMode.HALF_UP);
  }

  @SqlFunction(
      value = "ROUND(DECIMAL, INT64) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.ROUNDED)
  public static Int128 roundWideTo(Int128 value, long places, int from, int precision, int scale) {
    return wide(value, limit(places), from, precision, scale, RoundingMode.HALF_UP);
  }

  @SqlFunction(
      value = "ROUND(DECIMAL, INT64, STRING) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.ROUNDED)
  public static Int128 roundInMode(
      Int128 value, long places, long mode, int from, int precision, int scale) {
    RoundingMode rounding =
        switch (Views.toText(mode).toUpperCase(Locale.ROOT)) {
          case "ROUND_HALF_EVEN" -> RoundingMode.HALF_EVEN;
          case "ROUND_HALF_AWAY_FROM_ZERO" -> RoundingMode.HALF_UP;
          default ->
              throw Failures.badArgument(
                  "A rounding mode is 'ROUND_HALF_EVEN' or 'ROUND_HALF_AWAY_FROM_ZERO', not "
                      + Failures.quote(mode));
        };
    return wide(value, limit(places), from, precision, scale, rounding);
  }

  @SqlFunction(
      value = "TRUNC(FLOAT64) -> FLOAT64",
      doc = "Rounds toward zero, to a whole number or to the given places.")
  public static double trunc(double value) {
    return value < 0 ? Math.ceil(value) : Math.floor(value);
  }

  @SqlFunction("TRUNC(DECIMAL) -> DECIMAL")
  public static long truncNarrow(long value, int from, int precision, int scale) {
    return narrow(value, 0, from, precision, scale, RoundingMode.DOWN);
  }

  @SqlFunction(value = "TRUNC(DECIMAL) -> DECIMAL", decimal = DecimalRule.WHOLE)
  public static Int128 truncWide(Int128 value, int from, int precision, int scale) {
    return wide(value, 0, from, precision, scale, RoundingMode.DOWN);
  }

  @SqlFunction("TRUNC(FLOAT64, INT64) -> FLOAT64")
  public static double truncTo(double value, long places) {
    return real(value, places, RoundingMode.DOWN);
  }

  @SqlFunction("TRUNC(INT64, INT64) -> FLOAT64")
  public static double truncLongTo(long value, long places) {
    return places >= 0 ? (double) value : real((double) value, places, RoundingMode.DOWN);
  }

  @SqlFunction("TRUNC(DECIMAL, INT64) -> DECIMAL")
  public static long truncNarrowTo(long value, long places, int from, int precision, int scale) {
    return narrow(value, limit(places), from, precision, scale, RoundingMode.DOWN);
  }

  @SqlFunction("TRUNC(DECIMAL, INT64) -> DECIMAL")
  public static Int128 truncWideTo(Int128 value, long places, int from, int precision, int scale) {
    return wide(value, limit(places), from, precision, scale, RoundingMode.DOWN);
  }

  @SqlFunction(value = "FLOOR(FLOAT64) -> FLOAT64", doc = "Rounds down to a whole number.")
  public static double floor(double value) {
    return Math.floor(value);
  }

  @SqlFunction("FLOOR(DECIMAL) -> DECIMAL")
  public static long floorNarrow(long value, int from, int precision, int scale) {
    return narrow(value, 0, from, precision, scale, RoundingMode.FLOOR);
  }

  @SqlFunction(value = "FLOOR(DECIMAL) -> DECIMAL", decimal = DecimalRule.WHOLE)
  public static Int128 floorWide(Int128 value, int from, int precision, int scale) {
    return wide(value, 0, from, precision, scale, RoundingMode.FLOOR);
  }

  @SqlFunction(
      value = {"CEIL(FLOAT64) -> FLOAT64", "CEILING(FLOAT64) -> FLOAT64"},
      doc = "Rounds up to a whole number.")
  public static double ceil(double value) {
    return Math.ceil(value);
  }

  @SqlFunction({"CEIL(DECIMAL) -> DECIMAL", "CEILING(DECIMAL) -> DECIMAL"})
  public static long ceilNarrow(long value, int from, int precision, int scale) {
    return narrow(value, 0, from, precision, scale, RoundingMode.CEILING);
  }

  @SqlFunction(
      value = {"CEIL(DECIMAL) -> DECIMAL", "CEILING(DECIMAL) -> DECIMAL"},
      decimal = DecimalRule.WHOLE)
  public static Int128 ceilWide(Int128 value, int from, int precision, int scale) {
    return wide(value, 0, from, precision, scale, RoundingMode.CEILING);
  }

  private static long narrow(
      long value, int places, int from, int precision, int scale, RoundingMode mode) {
    int kept = Math.min(places, from);
    long unit = Tens.power(from - kept);
    long units =
        switch (mode) {
          case DOWN -> value / unit;
          case FLOOR -> Math.floorDiv(value, unit);
          case CEILING -> value / unit + (value % unit > 0 ? 1 : 0);
          default -> Decimals.divideRounded(value, unit);
        };
    return NumberCasts.rescaleNarrow(Decimals.rescale(units, kept, scale), scale, precision, scale);
  }

  private static Int128 wide(
      Int128 value, int places, int from, int precision, int scale, RoundingMode mode) {
    int kept = Math.min(places, from);
    if (mode == RoundingMode.HALF_UP && kept >= 0) {
      Int128 rounded = NumberCasts.rescaleWide(value, from, Type.MAX_PRECISION, kept);
      return NumberCasts.rescaleWide(rounded, kept, precision, scale);
    }
    BigDecimal rounded = Decimals.big(value, from).setScale(kept, mode);
    Int128 result = Decimals.fit(rounded, precision, scale);
    if (result == null) {
      throw Failures.outOfRange(rounded.toPlainString(), Type.decimal(precision, scale));
    }
    return result;
  }

  private static double real(double value, long places, RoundingMode mode) {
    if (places < -Tens.MAX_EXACT || places > Tens.MAX_EXACT) {
      return exactly(value, places, mode);
    }
    double factor = Tens.exact((int) Math.abs(places));
    double scaled = places < 0 ? value / factor : value * factor;
    if (!(Math.abs(scaled) < 0x1p52)) {
      return exactly(value, places, mode);
    }
    double units = Math.rint(scaled);
    if (mode == RoundingMode.DOWN) {
      // The double nearest to 0.29 is a little less, but it stands for a number with two places.
      units = unscale(units, factor, places) == value ? units : trunc(scaled);
    } else if (Math.abs(scaled - units) == 0.5) {
      // Scaling may itself have rounded onto the half; its exact error tells from which side.
      double excess =
          places < 0 ? Math.fma(scaled, factor, -value) : Math.fma(-value, factor, scaled);
      units = excess * Math.signum(value) > 0 ? trunc(scaled) : round(scaled);
    }
    return unscale(units, factor, places);
  }

  private static double unscale(double units, double factor, long places) {
    return places < 0 ? units * factor : units / factor;
  }

  private static double exactly(double value, long places, RoundingMode mode) {
    if (!Double.isFinite(value)) {
      return value;
    }
    double result = new BigDecimal(value).setScale(limit(places), mode).doubleValue();
    if (Double.isInfinite(result)) {
      throw Failures.overflow(Type.FLOAT64, "ROUND(" + Failures.show(value) + ", " + places + ")");
    }
    return result;
  }

  private static int limit(long places) {
    return (int) Math.max(-MOST_PLACES, Math.min(MOST_PLACES, places));
  }
}
