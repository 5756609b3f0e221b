package dev.slotwise.exec.text;

import java.math.BigInteger;

/**
 * Finds the double nearest to some digits times a power of ten, by the method of Eisel and Lemire:
 * the top bits of a product with a table's power settle the rounding of nearly every number.
 */
public final class Doubles {
  private static final int LEAST_POWER = -342;
  private static final int GREATEST_POWER = 308;
  private static final int FRACTION_BITS = 52;

  /** The bits of a product below those of a double and the one that rounds it. */
  private static final long SPARE = 0x1FF;

  /** The first 64 bits of each power of ten, which are those of the same power of five. */
  private static final class Table {
    static final long[] POWERS = new long[GREATEST_POWER - LEAST_POWER + 1];

    static {
      BigInteger five = BigInteger.ONE;
      for (int power = 0; power <= -LEAST_POWER; power++) {
        int bits = five.bitLength();
        POWERS[-power - LEAST_POWER] = BigInteger.ONE.shiftLeft(bits + 63).divide(five).longValue();
        if (power <= GREATEST_POWER) {
          POWERS[power - LEAST_POWER] = five.shiftLeft(64 - bits).longValue();
        }
        five = five.multiply(BigInteger.valueOf(5));
      }
    }
  }

  private Doubles() {}

  /** Returns NaN if the result is not a normal double, or is too near halfway between two. */
  public static double nearest(long digits, int power) {
    if (digits < 1L << (FRACTION_BITS + 1) && Math.abs(power) <= Tens.MAX_EXACT) {
      return power < 0 ? digits / Tens.exact(-power) : digits * Tens.exact(power);
    } else if (digits == 0 || power < LEAST_POWER || power > GREATEST_POWER) {
      return digits == 0 ? 0 : Double.NaN;
    }
    int shift = Long.numberOfLeadingZeros(digits);
    long left = digits << shift;
    long right = Table.POWERS[power - LEAST_POWER];
    // Both have their top bits set, which is what turns the signed product into the unsigned one.
    long high = Math.multiplyHigh(left, right) + left + right;
    long low = left * right;
    int top = (int) (high >>> 63);
    long bits = high >>> (top + 9);
    boolean mayCarry = (high & SPARE) == SPARE && Long.compareUnsigned(low + left, left) < 0;
    boolean mayTie = low == 0 && (high & SPARE) == 0 && (bits & 3) == 1;
    // 217706 / 2^16 is just above the binary logarithm of ten.
    long exponent = ((217_706L * power) >> 16) + 63 + Double.MAX_EXPONENT - shift + top;
    if (mayCarry || mayTie || exponent < 1 || exponent >= 2 * Double.MAX_EXPONENT) {
      return Double.NaN;
    }
    // The hidden bit adds one to the exponent, and so does a carry from rounding.
    return Double.longBitsToDouble(((exponent - 1) << FRACTION_BITS) + ((bits + 1) >>> 1));
  }
}
