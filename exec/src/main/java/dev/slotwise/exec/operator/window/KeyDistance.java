package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Compares ordering keys with a target that is a fixed distance from one row's key. The target may
 * lie beyond the key's type. That of a NULL or a NaN is the key itself.
 */
final class KeyDistance {
  private final SortKey key;
  private final Tape.Head origin;
  private final Tape.Head other;
  private final boolean floating;
  private final double floatStep;
  private final Int128 step;

  // The target, as a 128-bit integer that orders as the keys do.
  private boolean isNull;
  private long high;
  private long low;

  /** The sign of what the true target has beyond that integer. */
  private int excess;

  KeyDistance(SortKey key, SortedRun run, Number offset, boolean back) {
    this.key = key;
    this.origin = run.column(key.column()).newHead();
    this.other = run.column(key.column()).newHead();
    this.floating = run.type(key.column()).kind() == Kind.FLOAT64;
    boolean down = back != key.descending();
    this.floatStep = down ? -offset.doubleValue() : offset.doubleValue();
    BigInteger units =
        offset instanceof BigDecimal decimal
            ? decimal.unscaledValue()
            : BigInteger.valueOf(offset.longValue());
    this.step = Int128.of(down ? units.negate() : units);
  }

  void aimFrom(long row) {
    int position = origin.seek(row);
    Vector vector = origin.vector();
    isNull = vector.isNull(position);
    if (isNull) {
      return;
    }
    if (floating) {
      aimFrom(vector.getDouble(position));
      return;
    }
    long keyLow = vector.getLong(position);
    long keyHigh = Sums.high(vector, position, keyLow);
    low = keyLow + step.low();
    high = keyHigh + step.high() + Sums.carry(keyLow, low);
    if (((keyHigh ^ high) & (step.high() ^ high)) < 0) {
      high = keyHigh < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
  }

  private void aimFrom(double value) {
    double target = value + floatStep;
    if (Double.isNaN(target) && !Double.isNaN(value)) {
      target = floatStep;
    }
    excess = 0;
    if (Double.isFinite(value) && Double.isFinite(floatStep)) {
      if (Double.isInfinite(target)) {
        excess = target > 0 ? -1 : 1;
      } else if (target == value) {
        excess = (int) Math.signum(floatStep);
      }
    }
    low = Values.orderedBits(target);
    high = low >> 63;
  }

  /** Negative if a row sorts before the target, and positive if after. */
  int compare(long row) {
    int position = other.seek(row);
    Vector vector = other.vector();
    boolean rowIsNull = vector.isNull(position);
    if (rowIsNull || isNull) {
      return rowIsNull == isNull ? 0 : rowIsNull == key.nullsFirst() ? -1 : 1;
    }
    long rowLow =
        floating ? Values.orderedBits(vector.getDouble(position)) : vector.getLong(position);
    long rowHigh = Sums.high(vector, position, rowLow);
    int order =
        rowHigh != high
            ? Long.compare(rowHigh, high)
            : rowLow != low ? Long.compareUnsigned(rowLow, low) : -excess;
    return key.descending() ? -order : order;
  }
}
