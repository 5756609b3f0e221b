package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigInteger;

/** The exact SUM of integers or decimals, in 192 bits, so that only a result can overflow. */
final class Sums implements Accumulator {
  private static final Int128 MOST = Int128.of(BigInteger.TEN.pow(Type.MAX_PRECISION));
  private static final Int128 LEAST = Int128.of(MOST.toBigInteger().negate());

  private long top;
  private long high;
  private long low;

  /** The upper half of a value whose lower half is {@code low}. */
  static long high(Vector values, int position, long low) {
    return values.width() == 16 ? OffHeap.getLong(values.address(position) + 8) : low >> 63;
  }

  /** The carry out of an unsigned addition to {@code before}. */
  static long carry(long before, long after) {
    return Long.compareUnsigned(after, before) < 0 ? 1 : 0;
  }

  @Override
  public void clear() {
    top = 0;
    high = 0;
    low = 0;
  }

  @Override
  public void update(Vector values, int position, int sign) {
    long addedLow = values.getLong(position);
    long addedHigh = high(values, position, addedLow);
    if (sign < 0) {
      addedHigh = addedLow == 0 ? -addedHigh : ~addedHigh;
      addedLow = -addedLow;
    }
    low += addedLow;
    long partial = high + addedHigh;
    high = partial + carry(addedLow, low);
    top += (addedHigh >> 63) + carry(addedHigh, partial) + carry(partial, high);
  }

  @Override
  public void write(long count, Results results, int position) {
    if (count == 0) {
      results.setNull(position);
      return;
    }
    if (top != high >> 63 || (high != low >> 63 && !fits(new Int128(high, low)))) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE, "Overflow in SUM: the total has over 38 digits");
    }
    results.setDecimal(position, high, low);
  }

  private static boolean fits(Int128 total) {
    return total.compareTo(LEAST) > 0 && total.compareTo(MOST) < 0;
  }
}
