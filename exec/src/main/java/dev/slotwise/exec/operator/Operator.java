package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import org.jspecify.annotations.Nullable;

/**
 * One worker's instance of a step or a sink. The worker pushes a batch, pulls until it gets null,
 * and repeats; after the last batch it calls {@link #finish} and pulls until null once more. No
 * call takes more than a few milliseconds.
 */
public interface Operator extends AutoCloseable {
  /** Takes a batch with at least one row. It stays valid until {@link #pull} returns null. */
  void push(Batch input);

  /**
   * Returns the next output; or {@link Batch#EMPTY} if there is more to do, perhaps after {@link
   * WorkerContext#waitFor}; or null if there is none until more input comes.
   */
  @Nullable Batch pull();

  /** Says that no more input will come. */
  default void finish() {}

  /** Whether more input would make no difference, so that the steps before this one can stop. */
  default boolean isSatisfied() {
    return false;
  }

  /** Called once, perhaps before the end. */
  @Override
  void close();
}
