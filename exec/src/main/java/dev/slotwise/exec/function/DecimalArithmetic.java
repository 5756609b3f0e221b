package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The arithmetic operators on DECIMAL. Each has three tiers: 64 bits, 128 bits while the operands'
 * sizes rule out an overflow, and BigDecimal for the rest and for every error.
 */
public final class DecimalArithmetic {
  private DecimalArithmetic() {}

  @SqlFunction("+(DECIMAL, DECIMAL) -> DECIMAL")
  public static long addNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    return Math.addExact(
        Decimals.rescale(left, leftScale, scale), Decimals.rescale(right, rightScale, scale));
  }

  @SqlFunction(value = "+(DECIMAL, DECIMAL) -> DECIMAL", fails = true, decimal = DecimalRule.SUM)
  public static Int128 addWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    return canAlign(left, right, scale - leftScale, scale - rightScale)
        ? Wide.add(Wide.scaleUp(left, scale - leftScale), Wide.scaleUp(right, scale - rightScale))
        : exact("+", left, right, leftScale, rightScale, precision, scale);
  }

  @SqlFunction("-(DECIMAL, DECIMAL) -> DECIMAL")
  public static long subtractNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    return Math.subtractExact(
        Decimals.rescale(left, leftScale, scale), Decimals.rescale(right, rightScale, scale));
  }

  @SqlFunction(value = "-(DECIMAL, DECIMAL) -> DECIMAL", fails = true, decimal = DecimalRule.SUM)
  public static Int128 subtractWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    return canAlign(left, right, scale - leftScale, scale - rightScale)
        ? Wide.add(
            Wide.scaleUp(left, scale - leftScale),
            Wide.scaleUp(Wide.negate(right), scale - rightScale))
        : exact("-", left, right, leftScale, rightScale, precision, scale);
  }

  @SqlFunction("*(DECIMAL, DECIMAL) -> DECIMAL")
  public static long multiplyNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    return Decimals.rescale(Math.multiplyExact(left, right), leftScale + rightScale, scale);
  }

  @SqlFunction(
      value = "*(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.PRODUCT)
  public static Int128 multiplyWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    int dropped = leftScale + rightScale - scale;
    if (Wide.bits(left) + Wide.bits(right) > Wide.SAFE_BITS
        || dropped < 0
        || dropped > Type.MAX_NARROW_PRECISION) {
      return exact("*", left, right, leftScale, rightScale, precision, scale);
    }
    Int128 product = Wide.multiply(left, right);
    return dropped == 0 ? product : Wide.divideRounded(product, Tens.power(dropped));
  }

  @SqlFunction("/(DECIMAL, DECIMAL) -> DECIMAL")
  public static long divideNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    if (right == 0) {
      throw byZero("/", left, leftScale);
    }
    long dividend = Decimals.rescale(left, leftScale, scale + rightScale);
    return right > 0
        ? Decimals.divideRounded(dividend, right)
        : Decimals.divideRounded(Math.negateExact(dividend), Math.negateExact(right));
  }

  @SqlFunction(
      value = "/(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.QUOTIENT)
  public static Int128 divideWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    int up = scale + rightScale - leftScale;
    boolean small = up >= 0 && Wide.bits(left, up) <= Wide.SAFE_BITS && Wide.bits(right) < 63;
    return small && !Wide.isZero(right)
        ? Wide.divideRounded(Wide.scaleUp(left, up), right.low())
        : exact("/", left, right, leftScale, rightScale, precision, scale);
  }

  @SqlFunction("MOD(DECIMAL, DECIMAL) -> DECIMAL")
  public static long modNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    if (right == 0) {
      throw byZero("MOD", left, leftScale);
    }
    return Decimals.rescale(left, leftScale, scale) % Decimals.rescale(right, rightScale, scale);
  }

  @SqlFunction(
      value = "MOD(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.REMAINDER)
  public static Int128 modWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    return exact("MOD", left, right, leftScale, rightScale, precision, scale);
  }

  @SqlFunction("DIV(DECIMAL, DECIMAL) -> DECIMAL")
  public static long divNarrow(
      long left, long right, int leftScale, int rightScale, int precision, int scale) {
    if (right == 0) {
      throw byZero("DIV", left, leftScale);
    }
    int common = Math.max(leftScale, rightScale);
    long dividend = Decimals.rescale(left, leftScale, common);
    long divisor = Decimals.rescale(right, rightScale, common);
    return Decimals.scaleUp(divisor == -1 ? Math.negateExact(dividend) : dividend / divisor, scale);
  }

  @SqlFunction(
      value = "DIV(DECIMAL, DECIMAL) -> DECIMAL",
      fails = true,
      decimal = DecimalRule.WHOLE_QUOTIENT)
  public static Int128 divWide(
      Int128 left, Int128 right, int leftScale, int rightScale, int precision, int scale) {
    return exact("DIV", left, right, leftScale, rightScale, precision, scale);
  }

  @SqlFunction("NEGATE(DECIMAL) -> DECIMAL")
  public static long negateNarrow(long value) {
    return Math.negateExact(value);
  }

  @SqlFunction("NEGATE(DECIMAL) -> DECIMAL")
  public static Int128 negateWide(Int128 value) {
    return Wide.negate(value);
  }

  private static boolean canAlign(Int128 left, Int128 right, int leftUp, int rightUp) {
    return (leftUp | rightUp) >= 0
        && Math.max(Wide.bits(left, leftUp), Wide.bits(right, rightUp)) < Wide.SAFE_BITS;
  }

  private static Int128 exact(
      String operator,
      Int128 left,
      Int128 right,
      int leftScale,
      int rightScale,
      int precision,
      int scale) {
    BigDecimal a = Decimals.big(left, leftScale);
    BigDecimal b = Decimals.big(right, rightScale);
    boolean named = operator.length() > 1;
    if (b.signum() == 0 && (named || operator.equals("/"))) {
      throw Failures.divisionByZero(operator, Failures.show(left, leftScale));
    }
    BigDecimal value =
        switch (operator) {
          case "+" -> a.add(b);
          case "-" -> a.subtract(b);
          case "*" -> a.multiply(b);
          case "/" -> a.divide(b, scale, RoundingMode.HALF_UP);
          case "DIV" -> a.divide(b, 0, RoundingMode.DOWN);
          default -> a.subtract(a.divide(b, 0, RoundingMode.DOWN).multiply(b));
        };
    Int128 result = Decimals.fit(value, precision, scale);
    if (result == null) {
      String x = Failures.show(left, leftScale);
      String y = Failures.show(right, rightScale);
      throw Failures.overflow(
          Type.decimal(precision, scale),
          named ? operator + "(" + x + ", " + y + ")" : x + " " + operator + " " + y);
    }
    return result;
  }

  private static QueryException byZero(String operator, long dividend, int scale) {
    return Failures.divisionByZero(operator, Failures.show(Int128.of(dividend), scale));
  }
}
