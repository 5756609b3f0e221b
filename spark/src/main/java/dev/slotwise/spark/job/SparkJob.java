package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNullElse;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.run.ClusterJob;
import dev.slotwise.exec.run.Conductor;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.spark.wire.Dispatch;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;

/** Takes a job through Spark, on a thread of its own, since Spark's calls block. */
public final class SparkJob implements Conductor {
  /** How often a job is begun, if repeated tasks keep giving other rows than at first. */
  private static final int MOST_RUNS = 3;

  private final ClusterJob job;
  private final SparkContext spark;
  private final Tuning tuning;
  private final Executor threads;
  private final Progress progress;
  private final AtomicLong produced = new AtomicLong();
  private final AtomicBoolean started = new AtomicBoolean();
  private volatile Ledger ledger;

  public SparkJob(ClusterJob job, SparkContext spark, Tuning tuning, Executor threads) {
    this.job = job;
    this.spark = spark;
    this.tuning = tuning;
    this.threads = threads;
    this.progress = new Progress(spark.isStopped() ? 1 : spark.defaultParallelism());
    this.ledger = new Ledger(job.request().plan(), progress);
  }

  /**
   * Whether a job reads anything that executors could help with. Constants, system views and
   * appended rows alone are not worth the way, nor is a change to a table that only this process
   * has.
   */
  public static boolean suits(JobRequest request) {
    return !request.demand().metadata()
        && (request.tables().stream()
                .anyMatch(table -> table instanceof StoredTable || table.portable() != null)
            || request.plan().stages().stream()
                .anyMatch(stage -> stage.source() instanceof Source.Series));
  }

  @Override
  public void start() {
    if (!started.compareAndSet(false, true)) {
      return;
    }
    if (job.failed().isDone()) {
      job.end();
      return;
    }
    progress.start();
    job.begin();
    try {
      threads.execute(this::conduct);
    } catch (RuntimeException | Error e) {
      job.fail(e);
      job.end();
    }
  }

  private void conduct() {
    Dispatch finished = null;
    try {
      checkSendable();
      StagedPlan plan = Joins.partitionBuilds(job.request().plan(), tuning);
      for (int count = 1; finished == null && !job.failed().isDone(); count++) {
        ledger = new Ledger(plan, progress);
        Run run = new Run(job, spark, tuning, ledger, count < MOST_RUNS);
        finished = complete(run, plan) ? run.dispatch : null;
      }
    } catch (Throwable e) {
      job.fail(e);
    } finally {
      ledger.abandon();
      progress.end();
      job.end();
    }
    if (finished != null) {
      finished.release();
    }
  }

  private boolean complete(Run run, StagedPlan plan) {
    try (Delivery delivery = new Delivery(run, produced)) {
      new Schedule(run, delivery, plan, threads).result().join();
      delivery.finish();
      return true;
    } catch (CompletionException e) {
      run.fail(requireNonNullElse(e.getCause(), e));
    } catch (RuntimeException e) {
      run.fail(e);
    }
    return false;
  }

  /** A Java function that cannot be sent refuses here, before any work is done. */
  private void checkSendable() throws IOException {
    if (spark.isStopped()) {
      throw new QueryException(
          SqlState.CLOSED, "The engine's SparkContext has been stopped. Open the engine again");
    }
    try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
      out.writeObject(job.request().plan());
    }
  }

  @Override
  public long rowsProduced() {
    return produced.get();
  }

  @Override
  public ExecutionStatistics statistics() {
    return ledger.statistics(job.timeline());
  }
}
