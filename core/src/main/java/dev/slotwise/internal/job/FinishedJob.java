package dev.slotwise.internal.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.Measurements;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statement that needed no slot, and so had ended before its job was made. */
final class FinishedJob extends EngineJob {
  private final Queue<Page> unread;
  private final Measurements measurements;

  FinishedJob(Submission submission, Measurements measurements, List<Page> rows) {
    super(submission);
    this.unread = new ConcurrentLinkedQueue<>(rows);
    this.measurements = measurements;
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
  public CompletableFuture<?> begun() {
    return CompletableFuture.completedFuture(true);
  }

  @Override
  <T> @Nullable T take(Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap) {
    Page page = unread.poll();
    return page == null ? null : fromHeap.apply(page);
  }

  @Override
  void stop() {}
}
