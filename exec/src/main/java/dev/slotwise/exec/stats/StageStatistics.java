package dev.slotwise.exec.stats;

import java.util.List;

/**
 * One stage's counters and timings so far.
 *
 * @param stage the id of the stage in the plan as it ran
 * @param startMillis epoch milliseconds, or 0 before the start
 * @param endMillis epoch milliseconds, or 0 before the end
 * @param parallelInputs the pieces of input
 * @param stepRows the rows that came out of the source and then of each step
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
    long shuffleOutputBytes,
    long shuffleOutputBytesSpilled,
    long slotNanos,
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
}
