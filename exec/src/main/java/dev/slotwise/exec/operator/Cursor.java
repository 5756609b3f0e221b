package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One worker's reading of a stage's input. */
public interface Cursor extends AutoCloseable {
  /** As {@link Operator#pull}, but null means that no input is left for any worker to start on. */
  @Nullable Batch next();

  @Override
  void close();

  /** A cursor that gives no rows, and ends at an event. */
  static Cursor awaiting(CompletableFuture<?> event, WorkerContext context) {
    return new Cursor() {
      @Override
      public @Nullable Batch next() {
        return event.isDone() ? null : context.waitFor(event);
      }

      @Override
      public void close() {}
    };
  }
}
