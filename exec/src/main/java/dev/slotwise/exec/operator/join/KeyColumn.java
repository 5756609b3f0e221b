package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.operator.Task;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * An integer key column of a join's rows, and the bounds of each zone, which is a batch of rows.
 * Where there are no keys, the lower bound is above the upper.
 */
final class KeyColumn {
  /** Takes keys that are not NULL: {@code keys[i]} is in row {@code rows[i]}. */
  interface Visitor {
    void visit(long[] keys, int[] rows, int count);
  }

  private final BuildRows table;
  private final int column;
  private final long[] lows;
  private final long[] highs;
  private long min = Long.MAX_VALUE;
  private long max = Long.MIN_VALUE;

  KeyColumn(BuildRows table, int column) {
    this.table = table;
    this.column = column;
    this.lows = new long[(table.count() + Batch.CAPACITY - 1) / Batch.CAPACITY];
    this.highs = new long[lows.length];
  }

  /** A task that finds the bounds of some zones, once their rows are loaded. */
  Task measuring(int fromZone, int toZone) {
    Arrays.fill(lows, fromZone, toZone, Long.MAX_VALUE);
    Arrays.fill(highs, fromZone, toZone, Long.MIN_VALUE);
    return sweep(fromZone, toZone, this::measure);
  }

  private void measure(long[] keys, int[] rows, int count) {
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      low = Math.min(low, keys[i]);
      high = Math.max(high, keys[i]);
    }
    lows[rows[0] / Batch.CAPACITY] = low;
    highs[rows[0] / Batch.CAPACITY] = high;
    synchronized (this) {
      min = Math.min(min, low);
      max = Math.max(max, high);
    }
  }

  int rows() {
    return table.count();
  }

  int zones() {
    return lows.length;
  }

  long min() {
    return min;
  }

  long max() {
    return max;
  }

  /** How many zones may have a key from {@code low} to {@code high}. */
  int zonesMeeting(long low, long high) {
    int meeting = 0;
    for (int zone = 0; zone < lows.length; zone++) {
      meeting += lows[zone] <= high && highs[zone] >= low ? 1 : 0;
    }
    return meeting;
  }

  /** A task that goes through the keys of some zones. */
  Task sweep(int fromZone, int toZone, Visitor visitor) {
    Reader reader = new Reader();
    return eachZone(fromZone, toZone, zone -> reader.show(reader.read(zone), visitor));
  }

  /** A task that goes through the keys from {@code low} to {@code high}, in their rows' order. */
  Task sweepValues(long low, long high, Visitor visitor) {
    Reader reader = new Reader();
    return eachZone(
        0,
        lows.length,
        zone -> {
          if (lows[zone] <= high && highs[zone] >= low) {
            int count = reader.read(zone);
            reader.show(
                lows[zone] >= low && highs[zone] <= high ? count : reader.keep(count, low, high),
                visitor);
          }
        });
  }

  private static Task eachZone(int from, int to, IntConsumer action) {
    return Task.sweep(
        from,
        to,
        Structure.STRIDE / Batch.CAPACITY,
        (first, end) -> {
          for (int zone = (int) first; zone < end; zone++) {
            action.accept(zone);
          }
        });
  }

  /** One task's copy of a zone's keys. */
  private final class Reader {
    private final long[] keys = new long[Math.min(Batch.CAPACITY, table.count())];
    private final int[] rows = new int[keys.length];

    int read(int zone) {
      Vector values = table.column(column);
      int first = zone * Batch.CAPACITY;
      int count = Math.min(Batch.CAPACITY, table.count() - first);
      if (values.mayHaveNulls()) {
        count = listPresent(values.validity(), first, first + count);
      } else {
        for (int i = 0; i < count; i++) {
          rows[i] = first + i;
        }
      }
      Integers.read(values, rows, count, keys);
      return count;
    }

    private int listPresent(long validity, int from, int to) {
      int count = 0;
      for (int row = from; row < to; row++) {
        rows[count] = row;
        count += Validity.bit(validity, row);
      }
      return count;
    }

    /** Has no branch. The keys are close enough together that no difference overflows. */
    int keep(int count, long low, long high) {
      int kept = 0;
      for (int i = 0; i < count; i++) {
        long key = keys[i];
        keys[kept] = key;
        rows[kept] = rows[i];
        kept += (int) (~((key - low) | (high - key)) >>> 63);
      }
      return kept;
    }

    void show(int count, Visitor visitor) {
      if (count > 0) {
        visitor.visit(keys, rows, count);
      }
    }
  }
}
