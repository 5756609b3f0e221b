package dev.slotwise.internal.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.result.Page;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A statement that needed no slot, and so had ended before its job was made. */
final class FinishedJob extends EngineJob {
  private final AtomicReference<@Nullable Page> unread;
  private final Measurements measurements;

  FinishedJob(String id, Submission submission, @Nullable Page rows) {
    super(id, submission);
    this.unread = new AtomicReference<>(rows);
    this.measurements = Measurements.withoutStages(elapsedNanos());
  }

  @Override
  public StageStatistics.State state() {
    return StageStatistics.State.COMPLETE;
  }

  @Override
  public Measurements measurements() {
    return measurements;
  }

  @Override
  public boolean await(long nanos) {
    return true;
  }

  @Override
  public void awaitRows() {}

  @Override
  public void cancel(QueryException reason) {}

  @Override
  public void closeWhenUnreachable(Object reader) {}

  @Override
  @Nullable Page take() {
    return unread.getAndSet(null);
  }

  @Override
  void stop() {}
}
