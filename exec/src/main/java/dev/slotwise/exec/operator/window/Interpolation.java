package dev.slotwise.exec.operator.window;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.LongUnaryOperator;

/** PERCENTILE_CONT, over partitions that are in the order of its argument. */
final class Interpolation extends FixedEvaluator {
  private final Type type;
  private final Spans partitions;
  private final BigDecimal fraction;
  private final double floatFraction;
  private final Tape.Head head;
  private final LongUnaryOperator before;
  private long partitionEnd;
  private boolean isNull;
  private long high;
  private long low;

  Interpolation(
      Type type, Argument argument, Spans partitions, BigDecimal fraction, MemoryAccount account) {
    super(type, account);
    this.type = type;
    this.partitions = partitions;
    this.fraction = fraction;
    this.floatFraction = fraction.doubleValue();
    this.head = argument.values.newHead();
    this.before = argument.newCounter();
  }

  @Override
  void rewind() {
    partitionEnd = 0;
  }

  @Override
  boolean step() {
    for (int i = 0; i < count; i++) {
      if (partitions.end[i] != partitionEnd) {
        partitionEnd = partitions.end[i];
        long start = before.applyAsLong(partitions.start[i]);
        long gaps = before.applyAsLong(partitions.end[i]) - start - 1;
        isNull =
            gaps < 0 || !(type.kind() == Kind.FLOAT64 ? floating(start, gaps) : exact(start, gaps));
      }
      if (isNull) {
        results.setNull(i);
      } else {
        results.setDecimal(i, high, low);
      }
    }
    return true;
  }

  private boolean isNull(long row) {
    int position = head.seek(row);
    return head.vector().isNull(position);
  }

  /** Returns whether there is a value. Between a NULL and a value, it is the value. */
  private boolean floating(long start, long gaps) {
    double place = floatFraction * (double) gaps;
    double weight = place - Math.floor(place);
    long right = start + (long) Math.ceil(place);
    if (isNull(right)) {
      return false;
    }
    double value = Double.longBitsToDouble(head.getLong(right));
    if (weight > 0 && !isNull(right - 1)) {
      double left = Double.longBitsToDouble(head.getLong(right - 1));
      value = left == value ? value : left * (1 - weight) + value * weight;
    }
    low = Double.doubleToRawLongBits(value);
    high = low >> 63;
    return true;
  }

  private boolean exact(long start, long gaps) {
    BigDecimal place = fraction.multiply(BigDecimal.valueOf(gaps));
    BigDecimal ceiling = place.setScale(0, RoundingMode.CEILING);
    long right = start + ceiling.longValue();
    if (isNull(right)) {
      return false;
    }
    BigDecimal value = decimal(right);
    if (ceiling.compareTo(place) > 0 && !isNull(right - 1)) {
      value = value.add(decimal(right - 1).subtract(value).multiply(ceiling.subtract(place)));
    }
    Int128 unscaled = Values.unboxDecimal(type, value.setScale(type.scale(), RoundingMode.HALF_UP));
    high = unscaled.high();
    low = unscaled.low();
    return true;
  }

  private BigDecimal decimal(long row) {
    int position = head.seek(row);
    return (BigDecimal) requireNonNull(Values.get(head.vector(), position));
  }
}
