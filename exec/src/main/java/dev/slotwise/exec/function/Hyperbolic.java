package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;

/** The hyperbolic and the reciprocal trigonometric functions. */
public final class Hyperbolic {
  /** Beyond this, adding 1 to a square changes nothing. */
  private static final double LARGE = 0x1p28;

  private Hyperbolic() {}

  @SqlFunction(value = "SINH(FLOAT64) -> FLOAT64", fails = true, doc = "The hyperbolic sine.")
  public static double sinh(double x) {
    return finite("SINH", x, Math.sinh(x));
  }

  @SqlFunction(value = "COSH(FLOAT64) -> FLOAT64", fails = true, doc = "The hyperbolic cosine.")
  public static double cosh(double x) {
    return finite("COSH", x, Math.cosh(x));
  }

  @SqlFunction(value = "TANH(FLOAT64) -> FLOAT64", doc = "The hyperbolic tangent.")
  public static double tanh(double x) {
    return Math.tanh(x);
  }

  @SqlFunction(value = "ASINH(FLOAT64) -> FLOAT64", doc = "The inverse of SINH.")
  public static double asinh(double x) {
    double size = Math.abs(x);
    return Math.copySign(
        size > LARGE
            ? Math.log(size) + Math.log(2)
            : Math.log1p(size + size * size / (1 + Math.sqrt(1 + size * size))),
        x);
  }

  @SqlFunction(value = "ACOSH(FLOAT64) -> FLOAT64", fails = true, doc = "The inverse of COSH.")
  public static double acosh(double x) {
    double excess = x - 1;
    return finite(
        "ACOSH",
        x,
        x < 1
            ? Double.NaN
            : x > LARGE
                ? Math.log(x) + Math.log(2)
                : Math.log1p(excess + Math.sqrt(excess * (x + 1))));
  }

  @SqlFunction(value = "ATANH(FLOAT64) -> FLOAT64", fails = true, doc = "The inverse of TANH.")
  public static double atanh(double x) {
    return finite("ATANH", x, (Math.log1p(x) - Math.log1p(-x)) / 2);
  }

  @SqlFunction(value = "COT(FLOAT64) -> FLOAT64", fails = true, doc = "The cotangent.")
  public static double cot(double x) {
    return finite("COT", x, 1 / Math.tan(x));
  }

  @SqlFunction(value = "SEC(FLOAT64) -> FLOAT64", doc = "The secant.")
  public static double sec(double x) {
    return 1 / Math.cos(x);
  }

  @SqlFunction(value = "CSC(FLOAT64) -> FLOAT64", fails = true, doc = "The cosecant.")
  public static double csc(double x) {
    return finite("CSC", x, 1 / Math.sin(x));
  }

  @SqlFunction(value = "COTH(FLOAT64) -> FLOAT64", fails = true, doc = "The hyperbolic cotangent.")
  public static double coth(double x) {
    return finite("COTH", x, 1 / Math.tanh(x));
  }

  @SqlFunction(value = "SECH(FLOAT64) -> FLOAT64", doc = "The hyperbolic secant.")
  public static double sech(double x) {
    return 1 / Math.cosh(x);
  }

  @SqlFunction(value = "CSCH(FLOAT64) -> FLOAT64", fails = true, doc = "The hyperbolic cosecant.")
  public static double csch(double x) {
    return finite("CSCH", x, 1 / Math.sinh(x));
  }

  @SqlFunction(value = "PI() -> FLOAT64", doc = "The number π.")
  public static double pi() {
    return Math.PI;
  }

  private static double finite(String function, double x, double result) {
    if (Double.isFinite(x) && !Double.isFinite(result)) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE, function + "(" + Failures.show(x) + ") is not a finite number");
    }
    return result;
  }
}
