package dev.slotwise.exec.slot.policy;

/** What the scheduler tells a job, each through {@link Scheduler#nextChore}. */
public interface JobEvents {
  /** The job has left the queue, because it is admitted or was aborted. */
  void dequeued();

  void timedOut();

  /** {@link Ticket#isPaused} has changed. */
  void pauseChanged();
}
