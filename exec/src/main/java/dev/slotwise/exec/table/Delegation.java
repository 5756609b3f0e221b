package dev.slotwise.exec.table;

import java.io.Serializable;

/**
 * A writer's work, handed to tasks on other machines that reach the same storage. A task may be
 * attempted any number of times, and only what is {@linkplain #accept accepted} counts.
 */
public interface Delegation extends AutoCloseable {
  Order order();

  /** Takes over what an attempt wrote, after the rows accepted so far. It may copy files. */
  void accept(Serializable receipt, long rows);

  /** Removes whatever attempts have left behind. */
  @Override
  void close();

  /** What each task is sent. */
  interface Order extends Serializable {
    Attempt begin(Site site);
  }

  /** One writing of one task's rows. */
  interface Attempt extends AutoCloseable {
    TableWriter writer();

    /** Returns a receipt once the rows are in storage. Every part must have finished. */
    Serializable finish();

    @Override
    void close();
  }
}
