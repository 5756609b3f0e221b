package dev.slotwise.exec.compile;

import dev.slotwise.exec.function.FunctionContext;

/** A generated loop. It has no state, so all jobs share it. */
public interface Kernel {
  /** A count for which {@link #run} does nothing at all. */
  int PRIMING = -1;

  /**
   * Runs over {@code count} rows. What {@code ints}, {@code words} and the result mean is up to
   * whoever wrote the source.
   *
   * @param longs addresses and constants
   * @param objects constants that are not primitives
   */
  int run(
      long[] longs,
      Object[] objects,
      FunctionContext context,
      int[] positions,
      int count,
      int[] ints,
      long[] words);
}
