package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;

/** Computes one function. */
abstract class Evaluator extends Pass implements AutoCloseable {
  /**
   * Makes the finished batch's values from position {@code from} on readable, and returns where
   * they end: at {@code to}, unless they are too large to hold at once.
   */
  int load(int from, int to) {
    return to;
  }

  /**
   * Says that the values before a position have been used, and returns whether more steps are due.
   */
  boolean resume(int position) {
    return false;
  }

  /** The values that were loaded, at their positions in the batch. */
  abstract Vector vector();

  @Override
  public abstract void close();
}
