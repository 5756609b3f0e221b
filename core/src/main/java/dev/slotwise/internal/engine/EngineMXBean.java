package dev.slotwise.internal.engine;

/** An engine's load now, as JMX shows it. The names of these attributes are stable. */
public interface EngineMXBean {
  int getSlots();

  int getBusySlots();

  int getRunningJobs();

  /** Those that are not admitted yet. */
  int getQueuedJobs();

  /** Those that wait for their reader or for memory, or have no slot to run on. */
  int getSuspendedJobs();

  long getMemoryLimitBytes();

  long getMemoryUsedBytes();

  long getMemoryPeakBytes();

  long getSpillLimitBytes();

  /** What is in spill files now. */
  long getSpillUsedBytes();
}
