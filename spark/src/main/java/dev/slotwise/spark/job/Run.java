package dev.slotwise.spark.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.run.ClusterJob;
import dev.slotwise.spark.wire.Dispatch;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.spark.SparkContext;

/**
 * One pass over a job's stages: what they share, and whether they must stop. Safe across threads.
 */
final class Run {
  final ClusterJob job;
  final Tuning tuning;
  final Ledger ledger;
  final Dispatch dispatch;

  private final CompletableFuture<QueryException> stopped = new CompletableFuture<>();
  private boolean repeatable;

  /** With {@code repeatable}, another pass may follow one that is spoilt. */
  @SuppressWarnings("FutureReturnValueIgnored") // Completing does not fail.
  Run(ClusterJob job, SparkContext spark, Tuning tuning, Ledger ledger, boolean repeatable) {
    this.job = job;
    this.tuning = tuning;
    this.ledger = ledger;
    this.repeatable = repeatable;
    this.dispatch = new Dispatch(spark, job.request().demand().project(), stopped);
    job.failed().thenAccept(stopped::complete);
  }

  /** Fails the job, unless this pass has stopped already and the cause only follows from that. */
  void fail(Throwable cause) {
    if (!isStopped()) {
      job.fail(cause);
      stopped.complete(QueryException.of(cause));
    }
  }

  /**
   * Says that a lost task was repeated and gave other rows, as one that calls RAND does. Some
   * readers may have had the old rows and others will get the new, so nothing built on them counts.
   */
  synchronized void spoil() {
    QueryException reason =
        new QueryException(
            SqlState.CONFLICT,
            "Spark lost the output of a task, and repeating the task gave other rows. Run the statement again");
    if (repeatable) {
      stopped.complete(reason);
    } else {
      fail(reason);
    }
  }

  /** Is called before any rows go where they cannot be taken back. */
  synchronized void commitToRows() {
    check();
    repeatable = false;
  }

  boolean isStopped() {
    return stopped.isDone();
  }

  void check() {
    if (isStopped()) {
      throw stopped.join();
    }
  }

  /** Waits for Spark, but no longer than until the pass is stopped. */
  <T> T await(CompletableFuture<T> event) {
    CompletableFuture<Boolean> settled = event.handle((value, failure) -> true);
    CompletableFuture.anyOf(settled, stopped).join();
    check();
    try {
      return event.join();
    } catch (CompletionException e) {
      throw Dispatch.explain(e);
    }
  }

  /** The value of a constant that counts rows, such as a LIMIT. */
  long rowCount(Expr constant, String clause) {
    return StageContext.rowCount(job.environment(), constant, clause);
  }
}
