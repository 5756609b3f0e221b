package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.type.Int128;

/** The comparison operators, and NOT. */
public final class Comparisons {
  private Comparisons() {}

  @SqlFunction(value = "NOT(BOOL) -> BOOL", doc = "The opposite truth value.")
  public static boolean not(boolean value) {
    return !value;
  }

  @SqlFunction(
      value = {
        "=(INT64, INT64) -> BOOL",
        "=(DATE, DATE) -> BOOL",
        "=(TIME, TIME) -> BOOL",
        "=(DATETIME, DATETIME) -> BOOL",
        "=(TIMESTAMP, TIMESTAMP) -> BOOL"
      },
      doc = "Whether two values are equal. NaN equals nothing.")
  public static boolean equal(long left, long right) {
    return left == right;
  }

  @SqlFunction("=(FLOAT64, FLOAT64) -> BOOL")
  public static boolean equalDouble(double left, double right) {
    return left == right;
  }

  @SqlFunction("=(BOOL, BOOL) -> BOOL")
  public static boolean equalBool(boolean left, boolean right) {
    return left == right;
  }

  @SqlFunction({"=(STRING, STRING) -> BOOL", "=(BYTES, BYTES) -> BOOL"})
  public static boolean equalView(long left, long right) {
    return Views.equal(left, right);
  }

  @SqlFunction("=(DECIMAL, DECIMAL) -> BOOL")
  public static boolean equalNarrow(long left, long right, int leftScale, int rightScale) {
    return leftScale == rightScale
        ? left == right
        : Decimals.compare(left, right, leftScale, rightScale) == 0;
  }

  @SqlFunction("=(DECIMAL, DECIMAL) -> BOOL")
  public static boolean equalWide(Int128 left, Int128 right, int leftScale, int rightScale) {
    return Decimals.compare(left, right, leftScale, rightScale) == 0;
  }

  @SqlFunction(
      value = {
        "<>(INT64, INT64) -> BOOL",
        "<>(DATE, DATE) -> BOOL",
        "<>(TIME, TIME) -> BOOL",
        "<>(DATETIME, DATETIME) -> BOOL",
        "<>(TIMESTAMP, TIMESTAMP) -> BOOL"
      },
      doc = "Whether two values differ.")
  public static boolean notEqual(long left, long right) {
    return left != right;
  }

  @SqlFunction("<>(FLOAT64, FLOAT64) -> BOOL")
  public static boolean notEqualDouble(double left, double right) {
    return left != right;
  }

  @SqlFunction("<>(BOOL, BOOL) -> BOOL")
  public static boolean notEqualBool(boolean left, boolean right) {
    return left != right;
  }

  @SqlFunction({"<>(STRING, STRING) -> BOOL", "<>(BYTES, BYTES) -> BOOL"})
  public static boolean notEqualView(long left, long right) {
    return !Views.equal(left, right);
  }

  @SqlFunction("<>(DECIMAL, DECIMAL) -> BOOL")
  public static boolean notEqualNarrow(long left, long right, int leftScale, int rightScale) {
    return leftScale == rightScale
        ? left != right
        : Decimals.compare(left, right, leftScale, rightScale) != 0;
  }

  @SqlFunction("<>(DECIMAL, DECIMAL) -> BOOL")
  public static boolean notEqualWide(Int128 left, Int128 right, int leftScale, int rightScale) {
    return Decimals.compare(left, right, leftScale, rightScale) != 0;
  }

  @SqlFunction(
      value = {
        "<(INT64, INT64) -> BOOL",
        "<(DATE, DATE) -> BOOL",
        "<(TIME, TIME) -> BOOL",
        "<(DATETIME, DATETIME) -> BOOL",
        "<(TIMESTAMP, TIMESTAMP) -> BOOL"
      },
      doc = "Whether the first value is less. Strings compare by code point.")
  public static boolean less(long left, long right) {
    return left < right;
  }

  @SqlFunction("<(FLOAT64, FLOAT64) -> BOOL")
  public static boolean lessDouble(double left, double right) {
    return left < right;
  }

  @SqlFunction("<(BOOL, BOOL) -> BOOL")
  public static boolean lessBool(boolean left, boolean right) {
    return !left && right;
  }

  @SqlFunction({"<(STRING, STRING) -> BOOL", "<(BYTES, BYTES) -> BOOL"})
  public static boolean lessView(long left, long right) {
    return Views.compare(left, right) < 0;
  }

  @SqlFunction("<(DECIMAL, DECIMAL) -> BOOL")
  public static boolean lessNarrow(long left, long right, int leftScale, int rightScale) {
    return leftScale == rightScale
        ? left < right
        : Decimals.compare(left, right, leftScale, rightScale) < 0;
  }

  @SqlFunction("<(DECIMAL, DECIMAL) -> BOOL")
  public static boolean lessWide(Int128 left, Int128 right, int leftScale, int rightScale) {
    return Decimals.compare(left, right, leftScale, rightScale) < 0;
  }

  @SqlFunction(
      value = {
        "<=(INT64, INT64) -> BOOL",
        "<=(DATE, DATE) -> BOOL",
        "<=(TIME, TIME) -> BOOL",
        "<=(DATETIME, DATETIME) -> BOOL",
        "<=(TIMESTAMP, TIMESTAMP) -> BOOL"
      },
      doc = "Whether the first value is less or equal.")
  public static boolean lessOrEqual(long left, long right) {
    return left <= right;
  }

  @SqlFunction("<=(FLOAT64, FLOAT64) -> BOOL")
  public static boolean lessOrEqualDouble(double left, double right) {
    return left <= right;
  }

  @SqlFunction("<=(BOOL, BOOL) -> BOOL")
  public static boolean lessOrEqualBool(boolean left, boolean right) {
    return !left || right;
  }

  @SqlFunction({"<=(STRING, STRING) -> BOOL", "<=(BYTES, BYTES) -> BOOL"})
  public static boolean lessOrEqualView(long left, long right) {
    return Views.compare(left, right) <= 0;
  }

  @SqlFunction("<=(DECIMAL, DECIMAL) -> BOOL")
  public static boolean lessOrEqualNarrow(long left, long right, int leftScale, int rightScale) {
    return leftScale == rightScale
        ? left <= right
        : Decimals.compare(left, right, leftScale, rightScale) <= 0;
  }

  @SqlFunction("<=(DECIMAL, DECIMAL) -> BOOL")
  public static boolean lessOrEqualWide(Int128 left, Int128 right, int leftScale, int rightScale) {
    return Decimals.compare(left, right, leftScale, rightScale) <= 0;
  }

  @SqlFunction(
      value = {
        ">(INT64, INT64) -> BOOL",
        ">(DATE, DATE) -> BOOL",
        ">(TIME, TIME) -> BOOL",
        ">(DATETIME, DATETIME) -> BOOL",
        ">(TIMESTAMP, TIMESTAMP) -> BOOL"
      },
      doc = "Whether the first value is greater.")
  public static boolean greater(long left, long right) {
    return left > right;
  }

  @SqlFunction(">(FLOAT64, FLOAT64) -> BOOL")
  public static boolean greaterDouble(double left, double right) {
    return left > right;
  }

  @SqlFunction(">(BOOL, BOOL) -> BOOL")
  public static boolean greaterBool(boolean left, boolean right) {
    return left && !right;
  }

  @SqlFunction({">(STRING, STRING) -> BOOL", ">(BYTES, BYTES) -> BOOL"})
  public static boolean greaterView(long left, long right) {
    return Views.compare(left, right) > 0;
  }

  @SqlFunction(">(DECIMAL, DECIMAL) -> BOOL")
  public static boolean greaterNarrow(long left, long right, int leftScale, int rightScale) {
    return leftScale == rightScale
        ? left > right
        : Decimals.compare(left, right, leftScale, rightScale) > 0;
  }

  @SqlFunction(">(DECIMAL, DECIMAL) -> BOOL")
  public static boolean greaterWide(Int128 left, Int128 right, int leftScale, int rightScale) {
    return Decimals.compare(left, right, leftScale, rightScale) > 0;
  }

  @SqlFunction(
      value = {
        ">=(INT64, INT64) -> BOOL",
        ">=(DATE, DATE) -> BOOL",
        ">=(TIME, TIME) -> BOOL",
        ">=(DATETIME, DATETIME) -> BOOL",
        ">=(TIMESTAMP, TIMESTAMP) -> BOOL"
      },
      doc = "Whether the first value is greater or equal.")
  public static boolean greaterOrEqual(long left, long right) {
    return left >= right;
  }

  @SqlFunction(">=(FLOAT64, FLOAT64) -> BOOL")
  public static boolean greaterOrEqualDouble(double left, double right) {
    return left >= right;
  }

  @SqlFunction(">=(BOOL, BOOL) -> BOOL")
  public static boolean greaterOrEqualBool(boolean left, boolean right) {
    return left || !right;
  }

  @SqlFunction({">=(STRING, STRING) -> BOOL", ">=(BYTES, BYTES) -> BOOL"})
  public static boolean greaterOrEqualView(long left, long right) {
    return Views.compare(left, right) >= 0;
  }

  @SqlFunction(">=(DECIMAL, DECIMAL) -> BOOL")
  public static boolean greaterOrEqualNarrow(long left, long right, int leftScale, int rightScale) {
    return leftScale == rightScale
        ? left >= right
        : Decimals.compare(left, right, leftScale, rightScale) >= 0;
  }

  @SqlFunction(">=(DECIMAL, DECIMAL) -> BOOL")
  public static boolean greaterOrEqualWide(
      Int128 left, Int128 right, int leftScale, int rightScale) {
    return Decimals.compare(left, right, leftScale, rightScale) >= 0;
  }
}
