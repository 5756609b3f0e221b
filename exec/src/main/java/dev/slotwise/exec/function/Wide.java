package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;

/** Arithmetic on 128-bit integers. It wraps around, so callers first count {@link #bits}. */
final class Wide {
  /** A number of this many bits, or the sum of two with one fewer, has at most 38 digits. */
  static final int SAFE_BITS = 126;

  private static final Int128[] TENS = new Int128[Type.MAX_PRECISION + 1];

  static {
    TENS[0] = Int128.of(1);
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = multiply(TENS[i - 1], Int128.of(10));
    }
  }

  private Wide() {}

  /** A number n for which the magnitude is at most 2^n. */
  static int bits(Int128 value) {
    long sign = value.high() >> 63;
    return value.high() != sign
        ? 128 - Long.numberOfLeadingZeros(value.high() ^ sign)
        : 64 - Long.numberOfLeadingZeros(value.low() ^ sign);
  }

  /** A bound on the {@link #bits} of a value once it is multiplied by a power of ten. */
  static int bits(Int128 value, int digits) {
    return bits(value) + (10 * digits + 2) / 3;
  }

  static boolean isZero(Int128 value) {
    return (value.high() | value.low()) == 0;
  }

  static boolean hasAtMost(Int128 value, int digits) {
    return abs(value).compareTo(TENS[digits]) < 0;
  }

  static Int128 add(Int128 left, Int128 right) {
    long low = left.low() + right.low();
    long carry = ((left.low() & right.low()) | ((left.low() | right.low()) & ~low)) >>> 63;
    return new Int128(left.high() + right.high() + carry, low);
  }

  static Int128 negate(Int128 value) {
    return withSign(value, -1);
  }

  static Int128 abs(Int128 value) {
    return withSign(value, value.high() >> 63);
  }

  static Int128 multiply(Int128 left, Int128 right) {
    long a = left.low();
    long b = right.low();
    long carry = Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a);
    return new Int128(carry + left.high() * b + a * right.high(), a * b);
  }

  /** Multiplies by ten to a power from 0 to 38. */
  static Int128 scaleUp(Int128 value, int digits) {
    return multiply(value, TENS[digits]);
  }

  /** Divides by any number but 0 and the least long, rounding half away from zero. */
  static Int128 divideRounded(Int128 dividend, long divisor) {
    Int128 top = abs(dividend);
    long bottom = Math.abs(divisor);
    long low = Tens.divide(top.high() % bottom, top.low(), bottom);
    long remainder = top.low() - low * bottom;
    Int128 up = Int128.of(remainder >= bottom - remainder ? 1 : 0);
    Int128 quotient = add(new Int128(top.high() / bottom, low), up);
    return withSign(quotient, (dividend.high() ^ divisor) >> 63);
  }

  /** Negates if {@code sign} is -1, and not if it is 0. */
  private static Int128 withSign(Int128 value, long sign) {
    return add(new Int128(value.high() ^ sign, value.low() ^ sign), new Int128(0, -sign));
  }
}
