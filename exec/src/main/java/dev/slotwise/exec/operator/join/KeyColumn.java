package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.operator.Task;

/** An integer key column of a join's rows, and its bounds. With no keys, min is above max. */
record KeyColumn(Vector values, int rows, long min, long max) {
  /** Takes keys that are not NULL: {@code keys[i]} is in row {@code rows[i]}. */
  interface Visitor {
    void visit(long[] keys, int[] rows, int count);
  }

  /** A task that goes through some of the rows, a batch at a time. */
  Task sweep(long from, long to, Visitor visitor) {
    int size = (int) Math.min(Batch.CAPACITY, to - from);
    long[] keys = new long[size];
    int[] present = new int[size];
    return Task.sweep(
        from,
        to,
        Structure.STRIDE,
        (start, end) -> {
          for (int first = (int) start; first < end; first += Batch.CAPACITY) {
            int last = (int) Math.min(end, first + Batch.CAPACITY);
            int count = 0;
            for (int row = first; row < last; row++) {
              present[count] = row;
              count += values.isNull(row) ? 0 : 1;
            }
            Integers.read(values, present, count, keys);
            visitor.visit(keys, present, count);
          }
        });
  }
}
