package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;

/**
 * For each row of a batch, the rows of the run from {@code start} up to but not including {@code
 * end}.
 */
class Spans {
  final long[] start = new long[Batch.CAPACITY];
  final long[] end = new long[Batch.CAPACITY];
}
