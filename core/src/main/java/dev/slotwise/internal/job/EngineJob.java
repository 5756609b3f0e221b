package dev.slotwise.internal.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.result.Header;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of a statement. Safe across threads; failures are {@link QueryException}s. */
public abstract sealed class EngineJob permits FinishedJob, SlotJob {

  private final Submission submission;
  private volatile boolean closed;

  EngineJob(Submission submission) {
    this.submission = submission;
  }

  public static QueryException closedError() {
    return new QueryException(SqlState.CLOSED, "The result, its session or its engine is closed");
  }

  public final String id() {
    return submission.facts().id();
  }

  public final Header header() {
    return submission.header();
  }

  public final List<String> warnings() {
    return submission.warnings().get();
  }

  public final boolean isClosed() {
    return closed || submission.owner().isClosed();
  }

  /** Stops the job and waits until its memory is free. */
  public final void close() {
    closed = true;
    stop();
  }

  /**
   * Waits for the next rows and gives them to one of the functions; null after the last. A page in
   * a block is closed when its function returns, unless that has lent it.
   */
  public final <T> @Nullable T nextPage(
      Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap) {
    if (isClosed()) {
      throw closedError();
    }
    return take(fromBlock, fromHeap);
  }

  /** Waits for the end of a job that streams no rows. */
  public final void finish() {
    await(Long.MAX_VALUE);
  }

  public final long rowsWritten() {
    return measurements().rowsWritten();
  }

  public abstract StageStatistics.State state();

  public abstract Measurements measurements();

  /** Returns whether the job ended in time, and throws its failure. */
  public abstract boolean await(long nanos);

  /** Waits until there are rows or the job has ended. From now on a reader takes the rows. */
  public abstract void awaitRows();

  /** Completes, perhaps on a slot, once {@link #awaitRows} would not have to wait for the job. */
  public abstract CompletableFuture<?> begun();

  public abstract void cancel(QueryException reason);

  /** Closes the job some time after the garbage collector finds that nobody can read its rows. */
  public abstract void closeWhenUnreachable(Object reader);

  abstract <T> @Nullable T take(Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap);

  abstract void stop();

  final Submission submission() {
    return submission;
  }

  final long elapsedNanos() {
    return System.nanoTime() - submission.startNanos();
  }
}
