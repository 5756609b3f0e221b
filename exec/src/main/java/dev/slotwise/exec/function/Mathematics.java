package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.util.concurrent.ThreadLocalRandom;

/** Mathematical functions. A finite argument never gives an infinity or NaN: that is an error. */
public final class Mathematics {
  private Mathematics() {}

  @SqlFunction(value = "ABS(INT64) -> INT64", fails = true, doc = "The number without its sign.")
  public static long abs(long value) {
    if (value == Long.MIN_VALUE) {
      throw Failures.overflow(Type.INT64, "ABS(" + Long.MIN_VALUE + ")");
    }
    return Math.abs(value);
  }

  @SqlFunction("ABS(FLOAT64) -> FLOAT64")
  public static double absDouble(double value) {
    return Math.abs(value);
  }

  @SqlFunction("ABS(DECIMAL) -> DECIMAL")
  public static long absNarrow(long value) {
    return Math.absExact(value);
  }

  @SqlFunction("ABS(DECIMAL) -> DECIMAL")
  public static Int128 absWide(Int128 value) {
    return Wide.abs(value);
  }

  @SqlFunction(value = "SIGN(INT64) -> INT64", doc = "-1, 0 or 1, by the number's sign.")
  public static long sign(long value) {
    return Long.signum(value);
  }

  @SqlFunction("SIGN(FLOAT64) -> FLOAT64")
  public static double signDouble(double value) {
    return Math.signum(value) + 0.0;
  }

  @SqlFunction("SIGN(DECIMAL) -> DECIMAL")
  public static long signNarrow(long value, int from, int precision, int scale) {
    return Decimals.scaleUp(Long.signum(value), scale);
  }

  @SqlFunction(value = "SIGN(DECIMAL) -> DECIMAL", decimal = DecimalRule.WHOLE)
  public static Int128 signWide(Int128 value, int from, int precision, int scale) {
    return Wide.scaleUp(Int128.of(Integer.signum(value.compareTo(Int128.ZERO))), scale);
  }

  @SqlFunction(value = "IS_NAN(FLOAT64) -> BOOL", doc = "Whether the value is NaN.")
  public static boolean isNan(double value) {
    return Double.isNaN(value);
  }

  @SqlFunction(value = "IS_INF(FLOAT64) -> BOOL", doc = "Whether the value is infinite.")
  public static boolean isInf(double value) {
    return Double.isInfinite(value);
  }

  @SqlFunction(
      value = "RAND() -> FLOAT64",
      volatility = Volatility.VOLATILE,
      doc = "A random number from 0 up to, but not including, 1.")
  public static double rand() {
    return ThreadLocalRandom.current().nextDouble();
  }

  @SqlFunction(
      value = "IEEE_DIVIDE(FLOAT64, FLOAT64) -> FLOAT64",
      doc = "The quotient, with an infinity or NaN where `/` would fail.")
  public static double ieeeDivide(double left, double right) {
    return left / right;
  }

  @SqlFunction(
      value = "SAFE_DIVIDE(FLOAT64, FLOAT64) -> FLOAT64",
      nullable = true,
      doc = "The quotient, with NULL where `/` would fail.")
  public static double safeDivide(FunctionContext context, double left, double right) {
    double result = left / right;
    if (right == 0 || (Double.isInfinite(result) && Double.isFinite(left))) {
      context.returnNull();
    }
    return result;
  }

  @SqlFunction(value = "SAFE_DIVIDE(INT64, INT64) -> FLOAT64", nullable = true)
  public static double safeDivideLong(FunctionContext context, long left, long right) {
    return safeDivide(context, (double) left, (double) right);
  }

  @SqlFunction("SAFE_DIVIDE(DECIMAL, DECIMAL) -> DECIMAL")
  public static long safeDivideNarrow(
      FunctionContext context,
      long left,
      long right,
      int leftScale,
      int rightScale,
      int precision,
      int scale) {
    if (right == 0) {
      context.returnNull();
      return 0;
    }
    return DecimalArithmetic.divideNarrow(left, right, leftScale, rightScale, precision, scale);
  }

  @SqlFunction(
      value = "SAFE_DIVIDE(DECIMAL, DECIMAL) -> DECIMAL",
      nullable = true,
      decimal = DecimalRule.QUOTIENT)
  public static Int128 safeDivideWide(
      FunctionContext context,
      Int128 left,
      Int128 right,
      int leftScale,
      int rightScale,
      int precision,
      int scale) {
    try {
      return DecimalArithmetic.divideWide(left, right, leftScale, rightScale, precision, scale);
    } catch (QueryException e) {
      context.returnNull();
      return Int128.ZERO;
    }
  }

  @SqlFunction(
      value = {"POW(FLOAT64, FLOAT64) -> FLOAT64", "POWER(FLOAT64, FLOAT64) -> FLOAT64"},
      fails = true,
      doc = "The first number to the power of the second.")
  public static double pow(double base, double exponent) {
    // Java gives NaN for these two, where IEEE 754 gives 1.
    boolean one = base == 1 || (base == -1 && Double.isInfinite(exponent));
    return checked(one ? 1 : Math.pow(base, exponent), "POW", base, exponent);
  }

  @SqlFunction(
      value = "LOG(FLOAT64, FLOAT64) -> FLOAT64",
      fails = true,
      doc = "The logarithm to the base of the second argument, or else the natural one.")
  public static double log(double value, double base) {
    boolean undefined = base <= 0 || Double.isInfinite(base);
    return checked(undefined ? Double.NaN : Math.log(value) / Math.log(base), "LOG", value, base);
  }

  @SqlFunction(value = "LOG(FLOAT64) -> FLOAT64", fails = true)
  public static double log(double value) {
    return checked(Math.log(value), "LOG", value);
  }

  @SqlFunction(
      value = "ATAN2(FLOAT64, FLOAT64) -> FLOAT64",
      doc = "The angle, in radians, of the point whose y and x are given.")
  public static double atan2(double y, double x) {
    return Math.atan2(y, x);
  }

  @SqlFunction(value = "SQRT(FLOAT64) -> FLOAT64", fails = true, doc = "The square root.")
  public static double sqrt(double value) {
    return checked(Math.sqrt(value), "SQRT", value);
  }

  @SqlFunction(value = "CBRT(FLOAT64) -> FLOAT64", doc = "The cube root.")
  public static double cbrt(double value) {
    return Math.cbrt(value);
  }

  @SqlFunction(
      value = "EXP(FLOAT64) -> FLOAT64",
      fails = true,
      doc = "The number e to the given power.")
  public static double exp(double value) {
    return checked(Math.exp(value), "EXP", value);
  }

  @SqlFunction(value = "LN(FLOAT64) -> FLOAT64", fails = true, doc = "The natural logarithm.")
  public static double ln(double value) {
    return checked(Math.log(value), "LN", value);
  }

  @SqlFunction(value = "LOG10(FLOAT64) -> FLOAT64", fails = true, doc = "The logarithm to base 10.")
  public static double log10(double value) {
    return checked(Math.log10(value), "LOG10", value);
  }

  @SqlFunction(value = "LOG2(FLOAT64) -> FLOAT64", fails = true, doc = "The logarithm to base 2.")
  public static double log2(double value) {
    int power = Math.getExponent(value);
    return checked(power + Math.log(Math.scalb(value, -power)) / Math.log(2), "LOG2", value);
  }

  @SqlFunction(value = "SIN(FLOAT64) -> FLOAT64", doc = "The sine of an angle in radians.")
  public static double sin(double value) {
    return Math.sin(value);
  }

  @SqlFunction(value = "COS(FLOAT64) -> FLOAT64", doc = "The cosine of an angle in radians.")
  public static double cos(double value) {
    return Math.cos(value);
  }

  @SqlFunction(value = "TAN(FLOAT64) -> FLOAT64", doc = "The tangent of an angle in radians.")
  public static double tan(double value) {
    return Math.tan(value);
  }

  @SqlFunction(
      value = "ASIN(FLOAT64) -> FLOAT64",
      fails = true,
      doc = "The angle, in radians, with this sine.")
  public static double asin(double value) {
    return checked(Math.asin(value), "ASIN", value);
  }

  @SqlFunction(
      value = "ACOS(FLOAT64) -> FLOAT64",
      fails = true,
      doc = "The angle, in radians, with this cosine.")
  public static double acos(double value) {
    return checked(Math.acos(value), "ACOS", value);
  }

  @SqlFunction(
      value = "ATAN(FLOAT64) -> FLOAT64",
      doc = "The angle, in radians, with this tangent.")
  public static double atan(double value) {
    return Math.atan(value);
  }

  private static double checked(double result, String function, double value) {
    if (!Double.isFinite(result) && Double.isFinite(value)) {
      throw notFinite(function, Failures.show(value));
    }
    return result;
  }

  private static double checked(double result, String function, double left, double right) {
    if (!Double.isFinite(result) && Double.isFinite(left) && Double.isFinite(right)) {
      throw notFinite(function, Failures.show(left) + ", " + Failures.show(right));
    }
    return result;
  }

  private static QueryException notFinite(String function, String arguments) {
    return new QueryException(
        SqlState.OUT_OF_RANGE, function + "(" + arguments + ") has no finite FLOAT64 value");
  }
}
