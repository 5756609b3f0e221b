package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.MathContext;

/** Powers and logarithms of NUMERIC, computed to more digits than it holds and then rounded. */
public final class NumericMath {
  private static final MathContext WORKING = new MathContext(70);
  private static final BigDecimal NEGLIGIBLE = BigDecimal.ONE.movePointLeft(75);
  private static final BigDecimal TWO = BigDecimal.valueOf(2);

  /** Beyond this exponent, e to its power is too large for any DECIMAL, or rounds to 0. */
  private static final BigDecimal LARGEST_EXPONENT = BigDecimal.valueOf(100);

  private static final int HALVINGS = 10;

  private NumericMath() {}

  @SqlFunction(
      value = "$NUMERIC_SQRT(DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.NUMERIC)
  public static Int128 sqrt(Int128 value, int from, int precision, int scale) {
    BigDecimal x = Decimals.big(value, from);
    return fit("SQRT", (x.signum() == 0 ? x : positive("SQRT", x)).sqrt(WORKING), precision, scale);
  }

  @SqlFunction(
      value = "$NUMERIC_EXP(DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.NUMERIC)
  public static Int128 exponential(Int128 value, int from, int precision, int scale) {
    return fit("EXP", exp(Decimals.big(value, from)), precision, scale);
  }

  @SqlFunction(
      value = {"$NUMERIC_LN(DECIMAL) -> DECIMAL", "$NUMERIC_LOG(DECIMAL) -> DECIMAL"},
      fails = true,
      decimal = DecimalRule.NUMERIC)
  public static Int128 naturalLogarithm(Int128 value, int from, int precision, int scale) {
    return fit("LN", ln(Decimals.big(value, from)), precision, scale);
  }

  @SqlFunction(
      value = "$NUMERIC_LOG10(DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.NUMERIC)
  public static Int128 commonLogarithm(Int128 value, int from, int precision, int scale) {
    return logarithm(value, Int128.of(10), from, 0, precision, scale);
  }

  @SqlFunction(
      value = "$NUMERIC_LOG(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.NUMERIC)
  public static Int128 logarithm(
      Int128 value, Int128 base, int from, int baseScale, int precision, int scale) {
    BigDecimal divisor = ln(Decimals.big(base, baseScale));
    if (divisor.signum() == 0) {
      throw Failures.badArgument("The base of LOG cannot be 1");
    }
    return fit("LOG", ln(Decimals.big(value, from)).divide(divisor, WORKING), precision, scale);
  }

  @SqlFunction(
      value = {
        "$NUMERIC_POW(DECIMAL, DECIMAL) -> DECIMAL",
        "$NUMERIC_POWER(DECIMAL, DECIMAL) -> DECIMAL"
      },
      fails = true,
      decimal = DecimalRule.NUMERIC)
  public static Int128 power(
      Int128 base, Int128 exponent, int from, int exponentScale, int precision, int scale) {
    BigDecimal x = Decimals.big(base, from);
    BigDecimal y = Decimals.big(exponent, exponentScale);
    boolean whole = y.stripTrailingZeros().scale() <= 0;
    if ((x.signum() == 0 && y.signum() < 0) || (x.signum() < 0 && !whole)) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE,
          "POW(%s, %s) is not a number"
              .formatted(Failures.show(base, from), Failures.show(exponent, exponentScale)));
    }
    if (whole && y.abs().compareTo(LARGEST_EXPONENT) <= 0) {
      return fit("POW", x.pow(y.intValue(), WORKING), precision, scale);
    }
    BigDecimal size = x.signum() == 0 ? x : exp(y.multiply(ln(x.abs())));
    return fit(
        "POW",
        x.signum() < 0 && y.toBigInteger().testBit(0) ? size.negate() : size,
        precision,
        scale);
  }

  private static BigDecimal exp(BigDecimal x) {
    BigDecimal small =
        x.min(LARGEST_EXPONENT).max(LARGEST_EXPONENT.negate()).divide(TWO.pow(HALVINGS), WORKING);
    BigDecimal sum = BigDecimal.ONE;
    BigDecimal term = BigDecimal.ONE;
    for (int k = 1; term.abs().compareTo(NEGLIGIBLE) > 0; k++) {
      term = term.multiply(small).divide(BigDecimal.valueOf(k), WORKING);
      sum = sum.add(term, WORKING);
    }
    return sum.pow(1 << HALVINGS, WORKING);
  }

  /** Each of Halley's steps triples the right digits of the double's logarithm. */
  private static BigDecimal ln(BigDecimal x) {
    BigDecimal y = BigDecimal.valueOf(Math.log(positive("A logarithm", x).doubleValue()));
    for (int step = 0; step < 2; step++) {
      BigDecimal guess = exp(y);
      y = y.add(TWO.multiply(x.subtract(guess)).divide(x.add(guess), WORKING), WORKING);
    }
    return y;
  }

  private static BigDecimal positive(String function, BigDecimal x) {
    if (x.signum() <= 0) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE,
          function + " cannot take " + x.stripTrailingZeros().toPlainString());
    }
    return x;
  }

  private static Int128 fit(String function, BigDecimal value, int precision, int scale) {
    Int128 result = Decimals.fit(value, precision, scale);
    if (result == null) {
      throw Failures.outOfRange("The result of " + function, Type.decimal(precision, scale));
    }
    return result;
  }
}
