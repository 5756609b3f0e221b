package dev.slotwise.exec.memory;

/**
 * The sizes that operators work within. They all follow from the memory limit here, so that no
 * operator has a threshold of its own.
 *
 * @param operator the state that one worker's aggregation, sort or join partition may hold
 * @param chunk what a worker gathers before it adds it to a shuffle
 * @param run the most of a shuffle that one spill writes
 * @param block the rows that are encoded together in a spill file
 * @param batch the strings that one batch should hold at most
 * @param result the rows that may wait for the caller
 * @param alwaysSpill for tests: spill every chunk, and partition every join
 */
public record Budgets(
    long operator, long chunk, long run, long block, long batch, long result, boolean alwaysSpill) {
  private static final long KB = 1024;
  private static final long MB = 1024 * KB;

  public static Budgets of(long limit, int slots) {
    long operator = clamp(limit / (4L * Math.max(2, slots)), MB, 64 * MB);
    return new Budgets(
        operator,
        Math.min(operator / 4, 2 * MB),
        Math.min(limit / 4, 16 * MB),
        clamp(limit / (96L * slots), 16 * KB, 256 * KB),
        Math.min(operator / 8, MB),
        clamp(limit / 64, 256 * KB, 4 * MB),
        false);
  }

  /** Sizes so small that a few thousand rows take every path that large data would. */
  public static Budgets forcingSpills() {
    return new Budgets(32 * KB, 32 * KB, 128 * KB, 8 * KB, 16 * KB, 16 * KB, true);
  }

  private static long clamp(long value, long least, long most) {
    return Math.max(least, Math.min(most, value));
  }
}
