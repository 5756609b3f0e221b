package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;

/**
 * The SUM of doubles, held exactly as a fixed-point number that spans their whole range. So a large
 * value, an infinity or a NaN leaves no trace once it is out of the frame.
 */
final class FloatSums implements Accumulator {
  private static final int DIGIT_BITS = 32;
  private static final long DIGIT = (1L << DIGIT_BITS) - 1;
  private static final int FRACTION_BITS = 52;

  /** The lowest bit of the first digit is worth two to this power. */
  private static final int LEAST_EXPONENT = Double.MIN_EXPONENT - FRACTION_BITS;

  /** This many updates cannot overflow a digit whose carries have been passed on. */
  private static final int MOST_PENDING = 1 << 30;

  private final long[] digits = new long[70];

  // Digits outside these two are zero.
  private int lowest = digits.length;
  private int highest;

  private int pending;
  private long nans;
  private long positiveInfinities;
  private long negativeInfinities;
  private double total;

  @Override
  public void clear() {
    for (int i = lowest; i <= highest; i++) {
      digits[i] = 0;
    }
    lowest = digits.length;
    highest = 0;
    pending = 0;
    nans = 0;
    positiveInfinities = 0;
    negativeInfinities = 0;
    total = 0;
  }

  @Override
  public void update(Vector values, int position, int sign) {
    double value = values.getDouble(position);
    if (Double.isNaN(value)) {
      nans += sign;
    } else if (value == Double.POSITIVE_INFINITY) {
      positiveInfinities += sign;
    } else if (value == Double.NEGATIVE_INFINITY) {
      negativeInfinities += sign;
    } else if (value != 0) {
      add(Double.doubleToRawLongBits(Math.abs(value)), value < 0 ? -sign : sign);
    }
  }

  private void add(long bits, long sign) {
    int exponent = Math.max(0, (int) (bits >>> FRACTION_BITS) - 1);
    long significand = bits - ((long) exponent << FRACTION_BITS);
    int digit = exponent / DIGIT_BITS;
    int shift = exponent % DIGIT_BITS;
    long upper = significand >>> (DIGIT_BITS - shift);
    digits[digit] += sign * ((significand << shift) & DIGIT);
    digits[digit + 1] += sign * (upper & DIGIT);
    digits[digit + 2] += sign * (upper >>> DIGIT_BITS);
    lowest = Math.min(lowest, digit);
    highest = Math.max(highest, digit + 2);
    if (++pending == MOST_PENDING) {
      settle();
    }
  }

  /** Brings each digit within 32 signed bits, and rounds the leading ones into the total. */
  private void settle() {
    pending = 0;
    long carry = 0;
    for (int i = lowest; i <= highest || carry != 0; i++) {
      long sum = digits[i] + carry;
      digits[i] = (int) sum;
      carry = (sum - digits[i]) >> DIGIT_BITS;
      highest = Math.max(highest, i);
    }
    while (highest > lowest && digits[highest] == 0) {
      highest--;
    }
    while (lowest < highest && digits[lowest] == 0) {
      lowest++;
    }
    // Each addition's rounding error is exact, and they are added last.
    double sum = 0;
    double error = 0;
    double weight = 1;
    for (int i = highest; i >= Math.max(lowest, highest - 3); i--) {
      double term = (double) digits[i] * weight;
      double next = sum + term;
      error += term - (next - sum);
      sum = next;
      weight *= 0x1p-32;
    }
    total = Math.scalb(sum + error, DIGIT_BITS * highest + LEAST_EXPONENT);
  }

  @Override
  public void write(long count, Results results, int position) {
    if (count == 0) {
      results.setNull(position);
    } else if (nans > 0 || (positiveInfinities > 0 && negativeInfinities > 0)) {
      results.setDouble(position, Double.NaN);
    } else if (positiveInfinities > 0 || negativeInfinities > 0) {
      results.setDouble(
          position, positiveInfinities > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    } else {
      if (pending > 0) {
        settle();
      }
      if (Double.isInfinite(total)) {
        throw new QueryException(
            SqlState.OUT_OF_RANGE, "Overflow in SUM: the total is too large for FLOAT64");
      }
      results.setDouble(position, total);
    }
  }
}
