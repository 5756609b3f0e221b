package dev.slotwise.internal.job;

/** A session, as its jobs see it. Closing it closes them. */
public interface JobOwner {
  boolean isClosed();

  /** Hears of each of its jobs, also of one that could not be planned. */
  void submitted(JobRecord job);
}
