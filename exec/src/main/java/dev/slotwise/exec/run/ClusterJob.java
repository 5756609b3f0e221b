package dev.slotwise.exec.run;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/**
 * A job as a {@link Cluster} has it. The engine still queues it, times it out and holds its result.
 */
public final class ClusterJob {
  private final Job job;
  private final Executor executor;

  ClusterJob(Job job, Executor executor) {
    this.job = job;
    this.executor = executor;
  }

  public JobRequest request() {
    return job.request;
  }

  public Environment environment() {
    return job.environment;
  }

  /** For the parts of the job that run in this process. */
  public Executor executor() {
    return executor;
  }

  /** Completes with the first failure, a cancellation included, on the thread that brings it. */
  public CompletableFuture<QueryException> failed() {
    return job.failed;
  }

  public void fail(Throwable cause) {
    job.fail(cause);
  }

  /** Ends the job's time in the queue. */
  public void begin() {
    job.timeline.start();
  }

  /** It has the job's start and its time in the queue, and none of the work done elsewhere. */
  public Timeline timeline() {
    return job.timeline.snapshot();
  }

  /**
   * Hands rows to the caller, waiting until there is room for them or the job has failed. {@code
   * counter} is told of each page just before the caller can have it.
   */
  public void deliver(Batch batch, List<Type> types, LongConsumer counter) {
    long bytes = job.facilities.budgets().batch();
    Slicer slicer = new Slicer();
    for (slicer.start(batch); slicer.hasNext(); ) {
      job.results.room().join();
      QueryException failure = job.failure();
      if (failure != null) {
        throw failure;
      }
      Batch rows = slicer.next(BlockPage.rowsWithin(types, bytes), bytes);
      counter.accept(rows.count());
      job.results.add(BlockPage.of(rows, types, job.results.account));
    }
  }

  /** Is called once, when nothing uses the job's tables, writer or memory any more. */
  public void end() {
    job.end();
  }
}
