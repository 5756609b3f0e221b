package dev.slotwise;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.internal.job.EngineJob;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAccumulator;

/** One run of a statement. It is safe across threads. */
public final class Job {
  /** Where a job or one of its stages is in its life. */
  public enum State {
    /** Not started. */
    PENDING,
    /** Running, or paused until its rows are read. */
    RUNNING,
    /** Ended, and what it wrote is committed. */
    COMPLETE,
    /** Ended by an error. It changed nothing. */
    FAILED,
    /** Ended by a cancellation, a timeout or a close. It changed nothing. */
    CANCELLED
  }

  private final EngineJob job;
  private final Result result;
  private final DoubleAccumulator progress = new DoubleAccumulator(Math::max, 0);

  Job(EngineJob job) {
    this.job = job;
    this.result = new Result(this, job);
    job.closeWhenUnreachable(result);
  }

  /** A name that no other job of the engine has. */
  public String id() {
    return job.id();
  }

  /** The state now. */
  public State state() {
    return State.valueOf(job.state().name());
  }

  /**
   * Waits for the job to end, and throws its failure. An interrupt cancels the job.
   *
   * <p>A query cannot end before its rows are taken. Until {@link #result} is called, waiting sets
   * up to 64MB of them aside, and beyond that throws SQLSTATE 54000 and leaves the job paused.
   * After that call, taking the rows is up to their reader.
   *
   * @return this job
   */
  public Job await() {
    waitNanos(Long.MAX_VALUE);
    return this;
  }

  /** As {@link #await()}, but gives up after {@code timeout}. Returns whether the job has ended. */
  public boolean await(Duration timeout) {
    return waitNanos(TimeUnit.NANOSECONDS.convert(timeout));
  }

  /** Asks the job to stop, and returns at once. It does nothing to a job that has ended. */
  public void cancel() {
    job.cancel(new QueryException(SqlState.CANCELLED, "The job was cancelled"));
  }

  /**
   * Waits for the first rows, or for the end of a job that has none, and returns the job's one
   * result. Throws the job's failure if that comes first.
   */
  public Result result() {
    SlotwiseException.run(job::awaitRows);
    return result;
  }

  /**
   * Gives what {@link #result} does, with no thread waiting for it. The future is completed by
   * {@code CompletableFuture}'s default executor, so what depends on it never runs on a slot and
   * may block or run statements. Cancelling it cancels the job.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Asking a job to stop does not fail.
  public CompletableFuture<Result> resultAsync() {
    CompletableFuture<Result> future = job.begun().thenApplyAsync(unused -> result());
    future.whenComplete(
        (unused, failure) -> {
          if (future.isCancelled()) {
            cancel();
          }
        });
    return future;
  }

  /**
   * An estimate of the share of the work that is done, for a progress bar. It never falls, and is 1
   * only once the job is complete.
   */
  public double progress() {
    progress.accumulate(job.measurements().progress());
    return progress.get();
  }

  /** What the job has measured so far. It can be read in any state, also after a close. */
  public JobStatistics statistics() {
    return new JobStatistics(job.measurements());
  }

  /**
   * The guesses that changed what the statement read, such as a skipped title or {@code NA} taken
   * for NULL, each with the option that overrides it. More may appear until the job has ended.
   */
  public List<String> warnings() {
    return job.warnings();
  }

  @Override
  public String toString() {
    return id() + " " + state();
  }

  private boolean waitNanos(long nanos) {
    try {
      return SlotwiseException.call(() -> job.await(nanos));
    } finally {
      Reference.reachabilityFence(result);
    }
  }
}
