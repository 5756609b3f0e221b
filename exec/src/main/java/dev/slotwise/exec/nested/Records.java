package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Collected.Mode;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** The records of one {@link Collected} state, while they are sorted, merged and chosen. */
final class Records {
  /** The approximate aggregates are exact up to at least this many distinct values. */
  private static final int LEAST_KEPT = 10_000;

  private static final int KEPT_PER_RESULT = 4;

  private static final int FEWEST_PRESORTED = 1024;

  private final long state;
  private final Mode mode;
  private final int number;

  /** Where each record starts in the state. */
  private int[] starts;

  private int count;
  private boolean keyed;

  Records(long state, int length) {
    this.state = state;
    this.mode = Collected.mode(state);
    this.number = Collected.number(state);
    for (int at = Collected.HEADER; at < length; at += OffHeap.getInt(state + at)) {
      keyed |= Collected.keyLength(state + at) > 0;
      count++;
    }
    starts = new int[count];
    for (int i = 0, at = Collected.HEADER; i < count; at += OffHeap.getInt(state + at)) {
      starts[i++] = at;
    }
  }

  /** Rewrites the state with fewer records, and returns its length. */
  int reduce() {
    arrange();
    int kept = mode == Mode.LIST ? number : Math.max(LEAST_KEPT, KEPT_PER_RESULT * number);
    if (count > kept && mode == Mode.QUANTILES) {
      thin(kept);
    } else if (count > kept) {
      heaviestFirst();
      count = kept;
    }
    int size = 0;
    for (int i = 0; i < count; i++) {
      size += OffHeap.getInt(record(i));
    }
    byte[] bytes = new byte[size];
    for (int i = 0, at = 0; i < count; at += OffHeap.getInt(record(i++))) {
      OffHeap.copy(record(i), bytes, at, OffHeap.getInt(record(i)));
    }
    OffHeap.copy(bytes, 0, state + Collected.HEADER, size);
    return Collected.HEADER + size;
  }

  long finish(Type element, Arena arena, NestedBuilder out) {
    arrange();
    if (mode == Mode.QUANTILES) {
      return quantiles(out.start(Nested.widthOf(element), number + 1L));
    }
    heaviestFirst();
    int taken = Math.min(count, number);
    out.start(Nested.widthOf(element), taken);
    NestedBuilder pair = mode == Mode.LIST ? out : new NestedBuilder(arena);
    for (int i = 0; i < taken; i++) {
      if (mode == Mode.LIST) {
        addValue(out, record(i));
      } else {
        addValue(pair.start(0, 2), record(i));
        addWeight(pair, Collected.weight(record(i)), element.item(1));
        out.addView(pair.finish());
      }
    }
    return out.finish();
  }

  /**
   * Sorts by key, keeping the order of equals, and makes one record of equals that have weights.
   */
  private void arrange() {
    if (keyed) {
      if (count >= FEWEST_PRESORTED) {
        presort();
      }
      sort(this::compareKeys);
    }
    if (mode == Mode.LIST) {
      return;
    }
    int last = 0;
    for (int i = 1; i < count; i++) {
      if (compareKeys(starts[last], starts[i]) == 0) {
        Collected.setWeight(
            record(last), sum(Collected.weight(record(last)), Collected.weight(record(i))));
      } else {
        starts[++last] = starts[i];
      }
    }
    count = last + 1;
  }

  /** Joins neighbours that stand for few rows, keeping both extremes. */
  private void thin(int kept) {
    long most = Math.max(2, 2 * totalRows() / kept);
    int last = 1;
    for (int i = 2; i < count; i++) {
      long before = rows(last);
      long after = rows(i);
      if (i == count - 1 || before + after > most) {
        starts[++last] = starts[i];
        continue;
      }
      // Taking a value as often as its weight says keeps the errors from adding up on one side.
      if (Long.remainderUnsigned(Hashing.mix(before, starts[i] + most), before + after) < after) {
        starts[last] = starts[i];
      }
      Collected.setWeight(record(last), Int128.of(before + after));
    }
    count = last + 1;
  }

  private long quantiles(NestedBuilder out) {
    long total = totalRows();
    long seen = rows(0);
    for (int i = 0, at = 0; i <= number; i++) {
      long rank = total / number * i + (total % number * i + number - 1) / number;
      while (seen < rank) {
        seen += rows(++at);
      }
      addValue(out, record(at));
    }
    return out.finish();
  }

  /** The bits of doubles that are not negative order as the doubles do. */
  private void heaviestFirst() {
    if (mode != Mode.LIST) {
      sort((a, b) -> Collected.weight(state + b).compareTo(Collected.weight(state + a)));
    }
  }

  private Int128 sum(Int128 one, Int128 other) {
    if (one.high() < 0 || other.high() < 0) {
      return one.high() < 0 ? other : one;
    }
    if (mode == Mode.TOP_REAL) {
      return Int128.of(
          Double.doubleToLongBits(
              Double.longBitsToDouble(one.low()) + Double.longBitsToDouble(other.low())));
    }
    long low = one.low() + other.low();
    long high = one.high() + other.high() + (Long.compareUnsigned(low, one.low()) < 0 ? 1 : 0);
    if (high < 0) {
      throw overflow();
    }
    return new Int128(high, low);
  }

  private void addValue(NestedBuilder out, long record) {
    if (OffHeap.getInt(record + 4) < 0) {
      out.addNull();
    } else {
      int skipped =
          Collected.RECORD_HEADER
              + Collected.keyLength(record)
              + (mode == Mode.LIST ? 0 : Collected.WEIGHT);
      out.addBytes(record + skipped, OffHeap.getInt(record) - skipped);
    }
  }

  private static void addWeight(NestedBuilder out, Int128 weight, Type type) {
    if (weight.high() < 0) {
      out.addNull();
    } else if (type.kind() != Kind.DECIMAL && weight.fitsLong()) {
      out.addLong(weight.low());
    } else if (type.kind() == Kind.DECIMAL
        && new BigDecimal(weight.toBigInteger()).precision() <= type.precision()) {
      out.addDecimal(weight);
    } else {
      throw overflow();
    }
  }

  private static QueryException overflow() {
    return new QueryException(
        SqlState.OUT_OF_RANGE, "Overflow: a sum of APPROX_TOP_SUM does not fit its type");
  }

  private long record(int index) {
    return state + starts[index];
  }

  private long rows(int index) {
    return Collected.weight(record(index)).low();
  }

  private long totalRows() {
    long total = 0;
    for (int i = 0; i < count; i++) {
      total += rows(i);
    }
    return total;
  }

  private int compareKeys(int one, int other) {
    int leftLength = Collected.keyLength(state + one);
    int rightLength = Collected.keyLength(state + other);
    int shared = Math.min(leftLength, rightLength);
    long keys = state + Collected.RECORD_HEADER;
    for (int i = 0; i < shared; i += 8) {
      long mask = Views.lowBytes(Math.min(8, shared - i));
      long left = OffHeap.getLong(keys + one + i) & mask;
      long right = OffHeap.getLong(keys + other + i) & mask;
      if (left != right) {
        return Long.compareUnsigned(Long.reverseBytes(left), Long.reverseBytes(right));
      }
    }
    return Integer.compare(leftLength, rightLength);
  }

  /**
   * Orders by the first bits in which keys differ, as plain numbers, which misses the cache far
   * less.
   */
  private void presort() {
    int shared = Collected.keyLength(record(0));
    long first = record(0) + Collected.RECORD_HEADER;
    for (int i = 1; i < count; i++) {
      long key = record(i) + Collected.RECORD_HEADER;
      int most = Math.min(shared, Collected.keyLength(record(i)));
      shared = 0;
      while (shared < most && OffHeap.getByte(key + shared) == OffHeap.getByte(first + shared)) {
        shared++;
      }
    }
    // The low bits hold a record's place, so equals keep their order.
    long place = Nested.MAX_BYTES - 1;
    long[] words = new long[count];
    for (int i = 0; i < count; i++) {
      int length = Math.min(8, Collected.keyLength(record(i)) - shared);
      long bytes =
          length == 0
              ? 0
              : OffHeap.getLong(record(i) + Collected.RECORD_HEADER + shared)
                  & Views.lowBytes(length);
      words[i] = ((Long.reverseBytes(bytes) ^ Long.MIN_VALUE) & ~place) | starts[i];
    }
    Arrays.sort(words);
    Arrays.setAll(starts, i -> (int) (words[i] & place));
  }

  /** A stable merge sort, which passes quickly over what an earlier reduction left in order. */
  private void sort(IntBinaryOperator order) {
    int[] to = new int[count];
    for (int run = 1; run < count; run *= 2) {
      for (int first = 0; first < count; first += 2 * run) {
        int middle = Math.min(first + run, count);
        int end = Math.min(middle + run, count);
        if (middle == end || order.applyAsInt(starts[middle - 1], starts[middle]) <= 0) {
          System.arraycopy(starts, first, to, first, end - first);
          continue;
        }
        for (int i = first, left = first, right = middle; i < end; i++) {
          boolean takeLeft =
              right == end || (left < middle && order.applyAsInt(starts[left], starts[right]) <= 0);
          to[i] = takeLeft ? starts[left++] : starts[right++];
        }
      }
      int[] sorted = to;
      to = starts;
      starts = sorted;
    }
  }
}
