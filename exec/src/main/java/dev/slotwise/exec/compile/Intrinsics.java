package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.state.States;
import dev.slotwise.exec.type.Int128;

/** Small routines that generated code calls. */
public final class Intrinsics {
  private Intrinsics() {}

  public static Int128 getInt128(long address) {
    return new Int128(OffHeap.getLong(address + 8), OffHeap.getLong(address));
  }

  public static void putInt128(long address, Int128 value) {
    OffHeap.putLong(address, value.low());
    OffHeap.putLong(address + 8, value.high());
  }

  /** Frees the strings of earlier rows once they add up, for a loop that keeps none of them. */
  public static void dropStrings(FunctionContext context) {
    if (context.arena().bytes() > 256 << 10) {
      context.arena().reset();
    }
  }

  /** Rethrows a failure that SAFE does not cover. */
  public static void swallow(QueryException failure) {
    if (!failure.state().code().startsWith("22")) {
      throw failure;
    }
  }

  /**
   * 1 if {@code value} is at most {@code bound}, both unsigned, and otherwise 0, with no branch.
   */
  public static int atMost(long value, long bound) {
    return (int) ((((~bound & value) | (~(bound ^ value) & (bound - value))) >>> 63) ^ 1);
  }

  /** Orders the 128-bit integer at {@code address} against another. */
  public static int compare128(long address, long high, long low) {
    long ownHigh = OffHeap.getLong(address + 8);
    return ownHigh != high
        ? Long.compare(ownHigh, high)
        : Long.compareUnsigned(OffHeap.getLong(address), low);
  }

  /** Adds to the number of times that a sum has passed the 64-bit range. */
  public static long carry(long carries, long more) {
    long sum = carries + more;
    if (((carries ^ sum) & (more ^ sum)) < 0) {
      throw sumOverflow();
    }
    return sum;
  }

  /**
   * Adds a batch's sum to the total and the carries at {@code cell}, given that sum modulo 2^64,
   * and the sum of the values' upper halves.
   */
  public static void addBatch(long cell, long wrapped, long upper) {
    long high = (upper >> 32) + (Long.compareUnsigned(wrapped, upper << 32) < 0 ? 1 : 0);
    long total = OffHeap.getLong(cell);
    long next = total + wrapped;
    long passed = ((total ^ next) & (wrapped ^ next)) < 0 ? (wrapped >> 63) | 1 : 0;
    OffHeap.putLong(cell, next);
    OffHeap.putLong(cell + 8, carry(OffHeap.getLong(cell + 8), high - (wrapped >> 63) + passed));
  }

  static QueryException sumOverflow() {
    return new QueryException(SqlState.OUT_OF_RANGE, "Overflow: SUM needs more than 38 digits");
  }

  public static long addCounts(long total, long count) {
    if (total + count < 0) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE, "Overflow: COUNT is beyond the range of INT64");
    }
    return total + count;
  }

  public static double add(double sum, double value) {
    double result = sum + value;
    if (Double.isInfinite(result) && Double.isFinite(sum) && Double.isFinite(value)) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE, "Overflow: SUM is beyond the range of FLOAT64");
    }
    return result;
  }

  /** Adds an aggregate's state to one that {@link #keepView} has stored. */
  public static void combine(long state, long view, FunctionContext context) {
    States.combine(state, view, context.arena());
  }

  /**
   * Copies a value into a state of a view, an address and a capacity. The space is reused by later
   * values, so a MAX over rising strings does not keep them all.
   */
  public static void keepView(long state, long view, FunctionContext context) {
    Views.copy(view, state);
    int length = Views.length(view);
    if (length > Views.MAX_INLINE) {
      long capacity = OffHeap.getLong(state + 24);
      if (length > capacity) {
        capacity = Math.max(length, 2 * capacity);
        OffHeap.putLong(state + 16, context.arena().allocate(capacity));
        OffHeap.putLong(state + 24, capacity);
      }
      long bytes = OffHeap.getLong(state + 16);
      OffHeap.copy(Views.data(view), bytes, length);
      OffHeap.putLong(state + 8, bytes);
    }
  }
}
