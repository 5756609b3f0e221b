package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * SUM and AVG of wide decimals, whose partial sums may pass 38 digits although the result does not.
 * A value's multiples of 2^64 and the rest of it are added up apart, and joined at the end.
 */
public final class SplitSums {
  private SplitSums() {}

  @SqlFunction("$UPPER_HALF(DECIMAL) -> INT64")
  public static long upperOfNarrow(long value) {
    return 0;
  }

  @SqlFunction("$UPPER_HALF(DECIMAL) -> INT64")
  public static long upperOfWide(Int128 value) {
    return value.high() - (value.low() >> 63);
  }

  @SqlFunction("$LOWER_HALF(DECIMAL) -> DECIMAL")
  public static long lowerOfNarrow(long value) {
    return value;
  }

  @SqlFunction("$LOWER_HALF(DECIMAL) -> DECIMAL")
  public static Int128 lowerOfWide(Int128 value) {
    return Int128.of(value.low());
  }

  @SqlFunction("$JOIN_HALVES(DECIMAL, DECIMAL, INT64) -> DECIMAL")
  public static long joinNarrow(
      long lower, long upper, long count, int from, int upperScale, int precision, int scale) {
    if (upper != 0 || count <= 0) {
      throw new ArithmeticException();
    }
    return Decimals.divideRounded(Math.multiplyExact(lower, Tens.power(scale - from)), count);
  }

  /** The whole sum divided by a count, with up to 9 more places than the lower halves. */
  @SqlFunction(value = "$JOIN_HALVES(DECIMAL, DECIMAL, INT64) -> DECIMAL", fails = true)
  public static Int128 joinWide(
      Int128 lower, Int128 upper, long count, int from, int upperScale, int precision, int scale) {
    BigDecimal sum =
        new BigDecimal(upper.toBigInteger().shiftLeft(Long.SIZE).add(lower.toBigInteger()), from);
    Int128 result =
        count <= 0
            ? null
            : Decimals.fit(
                sum.divide(BigDecimal.valueOf(count), scale, RoundingMode.HALF_UP),
                precision,
                scale);
    if (result == null) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE, "Overflow: SUM needs more than " + precision + " digits");
    }
    return result;
  }
}
