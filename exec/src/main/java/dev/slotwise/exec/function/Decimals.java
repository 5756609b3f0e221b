package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Comparing and rescaling unscaled decimals. The methods on {@code long} throw {@link
 * ArithmeticException} when 64 bits are too few, except for {@link #compare}.
 */
final class Decimals {
  private Decimals() {}

  static int compare(long left, long right, int leftScale, int rightScale) {
    return leftScale < rightScale
        ? compareScaled(left, rightScale - leftScale, right)
        : -compareScaled(right, leftScale - rightScale, left);
  }

  /** Compares {@code value}, times a power of ten, with {@code other}. */
  private static int compareScaled(long value, int digits, long other) {
    if (digits > Type.MAX_NARROW_PRECISION) {
      return value == 0 ? Long.compare(0, other) : Long.signum(value);
    }
    long factor = Tens.power(digits);
    long product = value * factor;
    return Math.multiplyHigh(value, factor) == product >> 63
        ? Long.compare(product, other)
        : Long.signum(value);
  }

  static int compare(Int128 left, Int128 right, int leftScale, int rightScale) {
    if (leftScale == rightScale) {
      return left.compareTo(right);
    }
    int leftUp = Math.max(0, rightScale - leftScale);
    int rightUp = Math.max(0, leftScale - rightScale);
    return Math.max(Wide.bits(left, leftUp), Wide.bits(right, rightUp)) <= Wide.SAFE_BITS
        ? Wide.scaleUp(left, leftUp).compareTo(Wide.scaleUp(right, rightUp))
        : big(left, leftScale).compareTo(big(right, rightScale));
  }

  static long scaleUp(long value, int digits) {
    return digits == 0 ? value : Math.multiplyExact(value, Tens.power(digits));
  }

  /** Changes the scale, rounding half away from zero. */
  static long rescale(long value, int from, int to) {
    return to >= from ? scaleUp(value, to - from) : divideRounded(value, Tens.power(from - to));
  }

  /** Divides by a positive number, rounding half away from zero. */
  static long divideRounded(long dividend, long divisor) {
    long quotient = dividend / divisor;
    long remainder = Math.abs(dividend - quotient * divisor);
    return remainder >= divisor - remainder ? quotient + ((dividend >> 63) | 1) : quotient;
  }

  static boolean hasAtMost(long value, int digits) {
    return digits > Type.MAX_NARROW_PRECISION
        || (value < Tens.power(digits) && value > -Tens.power(digits));
  }

  static BigDecimal big(Int128 unscaled, int scale) {
    return new BigDecimal(unscaled.toBigInteger(), scale);
  }

  /** Rounds half away from zero to a type's scale, or gives null if the type cannot hold that. */
  static @Nullable Int128 fit(BigDecimal value, int precision, int scale) {
    BigDecimal rounded = value.setScale(scale, RoundingMode.HALF_UP);
    return rounded.precision() <= precision ? Int128.of(rounded.unscaledValue()) : null;
  }
}
