package dev.slotwise.internal.job;

/** A session, as its jobs see it. Closing it closes them. */
public interface JobOwner {
  boolean isClosed();
}
