package dev.slotwise.exec.state;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Type;

/**
 * The count, means and central second moments of one variable or two, combined pairwise.
 *
 * <p>A mean is kept as an offset from a pivot, which is one of the values, held exactly. So values
 * that differ only in their last digits lose none of them. Very large and very small values are
 * scaled by a power of two, so that their squares neither overflow nor vanish.
 */
public final class Moments {
  private static final int COUNT = 8;
  private static final int FIRST = 16;

  // The doubles of one variable. The pivot is the sum of three, divided by the divisor.
  private static final int HIGH = 0;
  private static final int MIDDLE = 8;
  private static final int LOW = 16;
  private static final int DIVISOR = 24;
  private static final int UNIT = 32;
  private static final int MEAN = 40;
  private static final int SQUARES = 48;
  private static final int VARIABLE = 56;

  private static final int SECOND = FIRST + VARIABLE;
  private static final int PRODUCTS = SECOND + VARIABLE;
  private static final double LARGE_UNIT = 0x1p600;
  private static final int PIECE_BITS = 43;
  private static final long PIECE = (1L << PIECE_BITS) - 1;

  private Moments() {}

  /** A state of one row, each of whose variables must then be set. */
  public static long start(int variables, Arena arena) {
    int length = variables == 1 ? SECOND : PRODUCTS + Double.BYTES;
    long data = arena.allocate(length);
    OffHeap.putLong(data, States.MOMENTS);
    OffHeap.putDouble(data + COUNT, 1);
    if (variables == 2) {
      OffHeap.putDouble(data + PRODUCTS, 0);
    }
    return Views.of(data, length, arena);
  }

  /** Sets a variable, and returns the state. Equal values give equal bytes, for DISTINCT. */
  public static long set(long view, int variable, double given) {
    double value = Double.isNaN(given) ? Double.NaN : given + 0.0;
    double size = Math.abs(value);
    double unit = size > 0x1p400 ? LARGE_UNIT : size < 0x1p-400 ? 1 / LARGE_UNIT : 1;
    return set(view, variable, value, 0, 0, 1, unit);
  }

  /** Sets a variable to a decimal, given as the halves of its unscaled value. */
  public static long set(long view, int variable, long high, long low, int scale) {
    return set(
        view,
        variable,
        (double) (high >> (2 * PIECE_BITS - 64)) * 0x1p86,
        (double) ((high << (64 - PIECE_BITS) | low >>> PIECE_BITS) & PIECE) * 0x1p43,
        (double) (low & PIECE),
        scale <= Type.MAX_NARROW_PRECISION ? (double) Tens.power(scale) : Math.pow(10, scale),
        1);
  }

  private static long set(
      long view,
      int variable,
      double high,
      double middle,
      double low,
      double divisor,
      double unit) {
    long at = Views.data(view) + FIRST + (long) variable * VARIABLE;
    double zero = Double.isFinite(high) ? 0 : Double.NaN;
    OffHeap.putDouble(at + HIGH, high);
    OffHeap.putDouble(at + MIDDLE, middle);
    OffHeap.putDouble(at + LOW, low);
    OffHeap.putDouble(at + DIVISOR, divisor);
    OffHeap.putDouble(at + UNIT, unit);
    OffHeap.putDouble(at + MEAN, zero);
    OffHeap.putDouble(at + SQUARES, zero);
    return view;
  }

  static void combine(long into, long from, int length) {
    double before = get(into, COUNT);
    double added = get(from, COUNT);
    double share = added / (before + added);
    double weight = before * share;
    OffHeap.putDouble(into + COUNT, before + added);
    if (length == SECOND) {
      combineVariable(into + FIRST, from + FIRST, share, weight);
      return;
    }
    double products = productsBeside(into, from) + productsBeside(from, into);
    double first = combineVariable(into + FIRST, from + FIRST, share, weight);
    double second = combineVariable(into + SECOND, from + SECOND, share, weight);
    OffHeap.putDouble(into + PRODUCTS, products + first * second * weight);
  }

  private static double productsBeside(long state, long other) {
    return get(state, PRODUCTS)
        * shrink(state + FIRST, other + FIRST)
        * shrink(state + SECOND, other + SECOND);
  }

  /** What converts a variable's numbers to the larger of its own unit and another's. */
  private static double shrink(long variable, long other) {
    double unit = get(variable, UNIT);
    return unit >= get(other, UNIT) ? 1 : unit / get(other, UNIT);
  }

  /** Returns the difference of the two means. */
  private static double combineVariable(long into, long from, double share, double weight) {
    double own = shrink(into, from);
    double other = shrink(from, into);
    double unit = get(into, UNIT) >= get(from, UNIT) ? get(into, UNIT) : get(from, UNIT);
    double inverse = unit == 1 ? 1 : unit > 1 ? 1 / LARGE_UNIT : LARGE_UNIT;
    double pivots =
        (get(from, HIGH) * inverse - get(into, HIGH) * inverse)
            + (get(from, MIDDLE) - get(into, MIDDLE))
            + (get(from, LOW) - get(into, LOW));
    double mean = get(into, MEAN) * own;
    double delta = pivots + (get(from, MEAN) * other - mean);
    OffHeap.putDouble(into + UNIT, unit);
    OffHeap.putDouble(into + MEAN, mean + delta * share);
    OffHeap.putDouble(
        into + SQUARES,
        get(into, SQUARES) * own * own
            + get(from, SQUARES) * other * other
            + delta * delta * weight);
    return delta;
  }

  public static double count(long view) {
    return get(Views.data(view), COUNT);
  }

  /** The sum of squared deviations, divided by {@code degrees}. */
  public static double variance(long view, double degrees) {
    long variable = Views.data(view) + FIRST;
    return restore(get(variable, SQUARES) / degrees, variable, variable);
  }

  /** The root of {@link #variance}, which is finite even where that is not. */
  public static double deviation(long view, double degrees) {
    long variable = Views.data(view) + FIRST;
    return Math.sqrt(get(variable, SQUARES) / degrees)
        * get(variable, UNIT)
        / get(variable, DIVISOR);
  }

  public static double covariance(long view, double degrees) {
    long data = Views.data(view);
    return Double.isNaN(get(data + FIRST, SQUARES) + get(data + SECOND, SQUARES))
        ? Double.NaN
        : restore(get(data, PRODUCTS) / degrees, data + FIRST, data + SECOND);
  }

  public static double correlation(long view) {
    long data = Views.data(view);
    double first = get(data + FIRST, SQUARES);
    double second = get(data + SECOND, SQUARES);
    double both = first * second;
    double spread =
        both >= Double.MIN_NORMAL && both <= Double.MAX_VALUE
            ? Math.sqrt(both)
            : Math.sqrt(first) * Math.sqrt(second);
    return Math.max(-1, Math.min(1, get(data, PRODUCTS) / spread));
  }

  private static double restore(double moment, long first, long second) {
    int exponent = Math.getExponent(get(first, UNIT)) + Math.getExponent(get(second, UNIT));
    return Math.scalb(moment, exponent) / (get(first, DIVISOR) * get(second, DIVISOR));
  }

  private static double get(long address, int field) {
    return OffHeap.getDouble(address + field);
  }
}
