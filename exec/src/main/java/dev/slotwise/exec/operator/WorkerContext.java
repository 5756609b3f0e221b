package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What one worker's operators may use, and their way to make it wait. */
public final class WorkerContext {
  private final StageContext stage;
  private @Nullable CompletableFuture<?> awaited;
  private long recordsRead;

  public WorkerContext(StageContext stage) {
    this.stage = stage;
  }

  public StageContext stage() {
    return stage;
  }

  public Environment environment() {
    return stage.environment();
  }

  /**
   * Gives up the slot until {@code event}, once the caller has returned the empty batch that this
   * gives it. The worker may be woken early, so the caller checks its condition again.
   */
  public Batch waitFor(CompletableFuture<?> event) {
    awaited = event;
    return Batch.EMPTY;
  }

  /** What an operator has just asked to wait for, if anything. Asking clears it. */
  public @Nullable CompletableFuture<?> takeAwaited() {
    CompletableFuture<?> event = awaited;
    awaited = null;
    return event;
  }

  /** Counts rows taken from the stage's table or shuffles, before any filter. */
  public void countRead(long rows) {
    recordsRead += rows;
  }

  public long recordsRead() {
    return recordsRead;
  }
}
