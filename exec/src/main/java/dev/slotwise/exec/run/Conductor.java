package dev.slotwise.exec.run;

import dev.slotwise.exec.stats.ExecutionStatistics;

/** Takes one job through its stages, and ends it. */
public interface Conductor {
  /** Is called once the job leaves the queue, or has failed there. It does nothing heavy. */
  void start();

  /** The rows that have reached the result or the table writer so far. */
  long rowsProduced();

  ExecutionStatistics statistics();
}
