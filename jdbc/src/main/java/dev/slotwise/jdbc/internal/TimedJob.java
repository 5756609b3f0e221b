package dev.slotwise.jdbc.internal;

import dev.slotwise.Job;
import dev.slotwise.Result;
import dev.slotwise.SlotwiseException;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A job under a statement's query timeout, which lasts until its last row has been produced. */
final class TimedJob {
  private final Job job;
  private final int seconds;
  private final CompletableFuture<Boolean> expired = new CompletableFuture<>();

  /** {@code seconds} count from {@code startNanos}; zero is no limit. */
  @SuppressWarnings("FutureReturnValueIgnored") // A cancellation reports through the job.
  TimedJob(Job job, int seconds, long startNanos) {
    this.job = job;
    this.seconds = seconds;
    if (seconds > 0) {
      long left = TimeUnit.SECONDS.toNanos(seconds) - (System.nanoTime() - startNanos);
      expired
          .completeOnTimeout(true, left, TimeUnit.NANOSECONDS)
          .thenAccept(
              late -> {
                if (late) {
                  job.cancel();
                }
              });
    }
  }

  Job job() {
    return job;
  }

  Result result() throws SQLException {
    try {
      return job.result();
    } catch (SlotwiseException e) {
      throw error(e);
    }
  }

  void stopTimer() {
    expired.complete(false);
  }

  /** Reports the job's failure, after which the timer has no more to do. */
  SQLException error(SlotwiseException failure) {
    stopTimer();
    return expired.join() && failure.sqlState().equals(Errors.CANCELLED)
        ? new SQLTimeoutException(
            "The statement was cancelled after its query timeout of " + seconds + " s",
            Errors.CANCELLED)
        : Errors.of(failure);
  }
}
