package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import org.jspecify.annotations.Nullable;

/** One worker's reading of a stage's input. */
public interface Cursor extends AutoCloseable {
  /** As {@link Operator#pull}, but null means that no input is left for any worker to start on. */
  @Nullable Batch next();

  @Override
  void close();
}
