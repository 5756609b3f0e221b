package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.type.Int128;

/** GREATEST and LEAST of two values. The planner folds longer lists. */
public final class Extremes {
  private Extremes() {}

  @SqlFunction(
      value = {
        "GREATEST(INT64, INT64) -> INT64",
        "GREATEST(DATE, DATE) -> DATE",
        "GREATEST(TIME, TIME) -> TIME",
        "GREATEST(DATETIME, DATETIME) -> DATETIME",
        "GREATEST(TIMESTAMP, TIMESTAMP) -> TIMESTAMP"
      },
      doc =
          "The largest of any number of values. It is NULL if any is, and otherwise NaN if any is.")
  public static long greatest(long left, long right) {
    return Math.max(left, right);
  }

  @SqlFunction("GREATEST(FLOAT64, FLOAT64) -> FLOAT64")
  public static double greatestDouble(double left, double right) {
    return Math.max(left, right);
  }

  @SqlFunction("GREATEST(BOOL, BOOL) -> BOOL")
  public static boolean greatestBool(boolean left, boolean right) {
    return left || right;
  }

  @SqlFunction({
    "GREATEST(STRING, STRING) -> STRING",
    "GREATEST(BYTES, BYTES) -> BYTES",
    "GREATEST(INTERVAL, INTERVAL) -> INTERVAL"
  })
  public static long greatestView(long left, long right) {
    return Views.compare(left, right) >= 0 ? left : right;
  }

  @SqlFunction("GREATEST(DECIMAL, DECIMAL) -> DECIMAL")
  public static long greatestNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    return Math.max(
        Decimals.rescale(left, leftScale, scale), Decimals.rescale(right, rightScale, scale));
  }

  @SqlFunction(
      value = "GREATEST(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.EITHER)
  public static Int128 greatestWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    return Decimals.compare(left, right, leftScale, rightScale) >= 0
        ? NumberCasts.rescaleWide(left, leftScale, precision, scale)
        : NumberCasts.rescaleWide(right, rightScale, precision, scale);
  }

  @SqlFunction(
      value = {
        "LEAST(INT64, INT64) -> INT64",
        "LEAST(DATE, DATE) -> DATE",
        "LEAST(TIME, TIME) -> TIME",
        "LEAST(DATETIME, DATETIME) -> DATETIME",
        "LEAST(TIMESTAMP, TIMESTAMP) -> TIMESTAMP"
      },
      doc =
          "The smallest of any number of values. It is NULL if any is, and otherwise NaN if any is.")
  public static long least(long left, long right) {
    return Math.min(left, right);
  }

  @SqlFunction("LEAST(FLOAT64, FLOAT64) -> FLOAT64")
  public static double leastDouble(double left, double right) {
    return Math.min(left, right);
  }

  @SqlFunction("LEAST(BOOL, BOOL) -> BOOL")
  public static boolean leastBool(boolean left, boolean right) {
    return left && right;
  }

  @SqlFunction({
    "LEAST(STRING, STRING) -> STRING",
    "LEAST(BYTES, BYTES) -> BYTES",
    "LEAST(INTERVAL, INTERVAL) -> INTERVAL"
  })
  public static long leastView(long left, long right) {
    return Views.compare(left, right) <= 0 ? left : right;
  }

  @SqlFunction("LEAST(DECIMAL, DECIMAL) -> DECIMAL")
  public static long leastNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    return Math.min(
        Decimals.rescale(left, leftScale, scale), Decimals.rescale(right, rightScale, scale));
  }

  @SqlFunction(
      value = "LEAST(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.EITHER)
  public static Int128 leastWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    return Decimals.compare(left, right, leftScale, rightScale) <= 0
        ? NumberCasts.rescaleWide(left, leftScale, precision, scale)
        : NumberCasts.rescaleWide(right, rightScale, precision, scale);
  }
}
