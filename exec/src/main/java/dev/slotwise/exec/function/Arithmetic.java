package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.type.Type;

/** The arithmetic operators on INT64 and FLOAT64. */
public final class Arithmetic {
  private Arithmetic() {}

  @SqlFunction(value = "+(INT64, INT64) -> INT64", fails = true, doc = "The sum.")
  public static long add(long left, long right) {
    try {
      return Math.addExact(left, right);
    } catch (ArithmeticException e) {
      throw Failures.overflow(left, "+", right);
    }
  }

  @SqlFunction(value = "-(INT64, INT64) -> INT64", fails = true, doc = "The difference.")
  public static long subtract(long left, long right) {
    try {
      return Math.subtractExact(left, right);
    } catch (ArithmeticException e) {
      throw Failures.overflow(left, "-", right);
    }
  }

  @SqlFunction(value = "*(INT64, INT64) -> INT64", fails = true, doc = "The product.")
  public static long multiply(long left, long right) {
    try {
      return Math.multiplyExact(left, right);
    } catch (ArithmeticException e) {
      throw Failures.overflow(left, "*", right);
    }
  }

  @SqlFunction(
      value = "/(INT64, INT64) -> FLOAT64",
      fails = true,
      doc = "The quotient, which for integers is a FLOAT64.")
  public static double divide(long left, long right) {
    if (right == 0) {
      throw Failures.divisionByZero("/", left);
    }
    return (double) left / (double) right;
  }

  @SqlFunction(
      value = "NEGATE(INT64) -> INT64",
      fails = true,
      doc = "The number with the opposite sign, written `-x`.")
  public static long negate(long value) {
    if (value == Long.MIN_VALUE) {
      throw Failures.overflow(Type.INT64, "-(" + Long.MIN_VALUE + ")");
    }
    return -value;
  }

  @SqlFunction(
      value = "MOD(INT64, INT64) -> INT64",
      fails = true,
      doc = "The remainder, with the sign of the first argument. Also written `x % y`.")
  public static long mod(long left, long right) {
    if (right == 0) {
      throw Failures.divisionByZero("MOD", left);
    }
    return left % right;
  }

  @SqlFunction(
      value = "DIV(INT64, INT64) -> INT64",
      fails = true,
      doc = "The quotient, rounded toward zero to a whole number.")
  public static long div(long left, long right) {
    if (right == 0 || (right == -1 && left == Long.MIN_VALUE)) {
      throw divFailure(left, right);
    }
    return left / right;
  }

  @SqlFunction(value = "+(FLOAT64, FLOAT64) -> FLOAT64", fails = true)
  public static double addDouble(double left, double right) {
    return checked(left + right, left, "+", right);
  }

  @SqlFunction(value = "-(FLOAT64, FLOAT64) -> FLOAT64", fails = true)
  public static double subtractDouble(double left, double right) {
    return checked(left - right, left, "-", right);
  }

  @SqlFunction(value = "*(FLOAT64, FLOAT64) -> FLOAT64", fails = true)
  public static double multiplyDouble(double left, double right) {
    return checked(left * right, left, "*", right);
  }

  @SqlFunction(value = "/(FLOAT64, FLOAT64) -> FLOAT64", fails = true)
  public static double divideDouble(double left, double right) {
    if (right == 0) {
      throw Failures.divisionByZero("/", Failures.show(left));
    }
    return checked(left / right, left, "/", right);
  }

  @SqlFunction("NEGATE(FLOAT64) -> FLOAT64")
  public static double negateDouble(double value) {
    return -value;
  }

  /** An infinity or NaN may pass through an operator, but may not arise in one. */
  private static double checked(double result, double left, String operator, double right) {
    if (!Double.isFinite(result) && Double.isFinite(left) && Double.isFinite(right)) {
      throw Failures.overflow(left, operator, right);
    }
    return result;
  }

  private static QueryException divFailure(long left, long right) {
    return right == 0
        ? Failures.divisionByZero("DIV", left)
        : Failures.overflow(Type.INT64, "DIV(" + left + ", " + right + ")");
  }
}
