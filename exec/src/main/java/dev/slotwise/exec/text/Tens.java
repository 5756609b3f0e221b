package dev.slotwise.exec.text;

/** Powers of ten, and division by them. */
public final class Tens {
  /** The largest power of ten that a double holds exactly. */
  public static final int MAX_EXACT = 22;

  private static final double[] EXACT = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final long LOW_HALF = 0xFFFF_FFFFL;

  private Tens() {}

  /**
   * Ten to a power. This is a switch because the JIT folds one for a constant, and not a load from
   * an array.
   *
   * @throws ArithmeticException beyond 18
   */
  public static long power(int exponent) {
    return switch (exponent) {
      case 0 -> 1L;
      case 1 -> 10L;
      case 2 -> 100L;
      case 3 -> 1_000L;
      case 4 -> 10_000L;
      case 5 -> 100_000L;
      case 6 -> 1_000_000L;
      case 7 -> 10_000_000L;
      case 8 -> 100_000_000L;
      case 9 -> 1_000_000_000L;
      case 10 -> 10_000_000_000L;
      case 11 -> 100_000_000_000L;
      case 12 -> 1_000_000_000_000L;
      case 13 -> 10_000_000_000_000L;
      case 14 -> 100_000_000_000_000L;
      case 15 -> 1_000_000_000_000_000L;
      case 16 -> 10_000_000_000_000_000L;
      case 17 -> 100_000_000_000_000_000L;
      case 18 -> 1_000_000_000_000_000_000L;
      default -> throw new ArithmeticException();
    };
  }

  /** Ten to a power from 0 to {@link #MAX_EXACT}. */
  public static double exact(int exponent) {
    return EXACT[exponent];
  }

  /** The double nearest to a decimal whose scale is at most 18. */
  public static double toDouble(long unscaled, int scale) {
    return (unscaled + (1L << 53)) >>> 54 == 0
        ? unscaled / (double) power(scale)
        : longQuotient(unscaled, power(scale));
  }

  /** Finds 62 or 63 bits of the quotient, and marks a remainder in the last so as to round once. */
  private static double longQuotient(long dividend, long divisor) {
    long magnitude = Math.abs(dividend);
    int dividendShift = Long.numberOfLeadingZeros(magnitude);
    int divisorShift = Long.numberOfLeadingZeros(divisor);
    long top = magnitude << dividendShift;
    long bottom = divisor << divisorShift;
    long quotient = divide(top >>> 2, top << 62, bottom);
    long inexact = (top << 62) == quotient * bottom ? 0 : 1;
    double result = Math.scalb((double) (quotient | inexact), divisorShift - dividendShift - 62);
    return dividend < 0 ? -result : result;
  }

  /** Divides 128 bits by 64, all unsigned. {@code high} must be below the divisor. */
  public static long divide(long high, long low, long divisor) {
    int shift = Long.numberOfLeadingZeros(divisor);
    long bottom = divisor << shift;
    long top = (high << shift) | ((low >>> 1) >>> (63 - shift));
    long rest = low << shift;
    long first = quotientDigit(top, rest >>> 32, bottom);
    long remainder = (top << 32 | rest >>> 32) - first * bottom;
    return first << 32 | quotientDigit(remainder, rest & LOW_HALF, bottom);
  }

  /** One step of long division in base 2^32: a guess from the leading digits, then corrected. */
  private static long quotientDigit(long top, long next, long divisor) {
    long leading = divisor >>> 32;
    long guess = ((top >>> 1) / leading) << 1;
    guess += Long.compareUnsigned(top - guess * leading, leading) >= 0 ? 1 : 0;
    long remainder = top - guess * leading;
    while (remainder <= LOW_HALF
        && (guess > LOW_HALF
            || Long.compareUnsigned(guess * (divisor & LOW_HALF), remainder << 32 | next) > 0)) {
      guess--;
      remainder += leading;
    }
    return guess;
  }
}
