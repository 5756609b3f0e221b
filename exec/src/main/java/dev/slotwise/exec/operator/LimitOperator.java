package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Passes the rows within a window of those that reach it in all workers together. */
public final class LimitOperator implements Operator {
  private final AtomicLong seen;
  private final long offset;
  private final long end;
  private @Nullable Batch output;

  /** {@code seen} is shared by the stage's workers. */
  public LimitOperator(AtomicLong seen, long offset, long count) {
    this.seen = seen;
    this.offset = offset;
    this.end = count == 0 ? 0 : end(offset, count);
  }

  /** The number of rows up to the window's end, or the largest long if that is more. */
  public static long end(long offset, long count) {
    return count > Long.MAX_VALUE - offset ? Long.MAX_VALUE : offset + count;
  }

  @Override
  public void push(Batch input) {
    long first = seen.getAndAdd(input.count());
    long from = Math.max(0, offset - first);
    long to = Math.min(input.count(), end - first);
    if (to - from == input.count()) {
      output = input;
    } else if (from < to) {
      output =
          input.select(
              Arrays.copyOfRange(input.positions(), (int) from, (int) to), (int) (to - from));
    }
  }

  @Override
  public @Nullable Batch pull() {
    Batch batch = output;
    output = null;
    return batch;
  }

  @Override
  public boolean isSatisfied() {
    return seen.get() >= end;
  }

  @Override
  public void close() {}
}
