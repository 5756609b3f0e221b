package dev.slotwise.exec.stats;

import java.util.List;

/**
 * One stage's counters and timings so far.
 *
 * @param stage the id of the stage in the plan as it ran
 * @param startMillis when its first worker began, in epoch milliseconds, or 0 before that
 * @param endMillis epoch milliseconds, or 0 before the end
 * @param parallelInputs the pieces of input
 * @param stepRows the rows that came out of the source and then of each step
 * @param stepNanos the time that all workers spent in the source, in each step and in the sink
 * @param failedStep the position in {@code stepNanos} at which the job failed, or -1
 * @param slotWaitNanos the time that all workers were ready and had no slot
 * @param partitions the sizes of the partitioned shuffles that it reads, before any were divided
 * @param waiting time that workers were ready and had no slot, or waited for memory
 * @param notes what was decided at run time, in plain words
 */
public record StageStatistics(
    int stage,
    State state,
    long startMillis,
    long endMillis,
    int workers,
    long parallelInputs,
    long completedParallelInputs,
    long recordsRead,
    long recordsWritten,
    List<Long> stepRows,
    List<Long> stepNanos,
    int failedStep,
    long shuffleOutputBytes,
    long shuffleOutputBytesSpilled,
    long slotNanos,
    long slotWaitNanos,
    List<Partitions> partitions,
    Timing waiting,
    Timing reading,
    Timing computing,
    Timing writing,
    List<String> notes) {

  /** Where a stage is in its life. */
  public enum State {
    PENDING,
    RUNNING,
    COMPLETE,
    FAILED,
    CANCELLED
  }

  /** The time that the stage's workers spent in one activity. */
  public record Timing(long averageNanos, long maxNanos) {}

  /** How evenly a shuffle's rows fell into its {@code count} partitions. */
  public record Partitions(int shuffle, int count, long rows, long largestRows) {}

  /** Those of a stage that has not started. */
  public static StageStatistics pending(int stage) {
    Timing none = new Timing(0, 0);
    return new StageStatistics(
        stage,
        State.PENDING,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        List.of(),
        List.of(),
        -1,
        0,
        0,
        0,
        0,
        List.of(),
        none,
        none,
        none,
        none,
        List.of());
  }
}
