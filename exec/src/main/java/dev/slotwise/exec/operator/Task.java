package dev.slotwise.exec.operator;

import dev.slotwise.exec.memory.OffHeap;

/** Work that is done in steps of a few milliseconds, by one worker. */
public interface Task extends AutoCloseable {
  /** Does one step, and returns whether the task is complete. */
  boolean step();

  /**
   * Called after the last step, or instead of the remaining ones. Perhaps not if no step was taken.
   */
  @Override
  default void close() {}

  /** Handles the numbers from {@code from} up to but not including {@code to}. */
  interface Span {
    void run(long from, long to);
  }

  /** A task that goes through a range of numbers, {@code stride} in each step. */
  static Task sweep(long from, long to, long stride, Span span) {
    return new Task() {
      private long next = from;

      @Override
      public boolean step() {
        long end = Math.min(to, next + stride);
        if (next < end) {
          span.run(next, end);
        }
        next = end;
        return next >= to;
      }
    };
  }

  /** A task that does some others, one after another. */
  static Task inOrder(Task... tasks) {
    return new Task() {
      private int next;

      @Override
      public boolean step() {
        if (tasks[next].step()) {
          tasks[next++].close();
        }
        return next == tasks.length;
      }

      @Override
      public void close() {
        if (next < tasks.length) {
          tasks[next].close();
        }
      }
    };
  }

  /** A task that sets the bytes from one address up to another. */
  static Task fill(long from, long to, byte value) {
    return sweep(from, to, 1 << 20, (start, end) -> OffHeap.fill(start, end - start, value));
  }
}
