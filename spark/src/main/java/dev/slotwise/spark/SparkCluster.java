package dev.slotwise.spark;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.run.Cluster;
import dev.slotwise.exec.run.ClusterJob;
import dev.slotwise.exec.run.Conductor;
import dev.slotwise.spark.job.SparkJob;
import dev.slotwise.spark.job.Tuning;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One engine's use of a SparkContext. */
final class SparkCluster implements Cluster {
  private final SparkContext spark;
  private final Tuning tuning;
  private final ExecutorService threads;

  private SparkCluster(SparkContext spark, Tuning tuning) {
    this.spark = spark;
    this.tuning = tuning;
    this.threads =
        Executors.newCachedThreadPool(
            work -> {
              // It must not inherit the Spark properties of whichever thread starts a job.
              Thread thread = new Thread(null, work, "slotwise-spark", 0, false);
              thread.setDaemon(true);
              return thread;
            });
  }

  static Cluster open(Map<String, String> settings, @Nullable Object session, long memoryLimit) {
    SparkContext given = session == null ? null : contextOf(session);
    SparkContext spark =
        Contexts.acquire(given, settings, () -> SparkSettings.forNewContext(settings, memoryLimit));
    try {
      SparkConf all = spark.getConf();
      settings.forEach(all::set);
      return new SparkCluster(spark, SparkSettings.tuning(all, memoryLimit));
    } catch (RuntimeException e) {
      Contexts.release(spark);
      throw e;
    }
  }

  private static SparkContext contextOf(Object session) {
    if (session instanceof org.apache.spark.sql.classic.SparkSession classic) {
      return classic.sparkContext();
    }
    throw session instanceof SparkSession
        ? new QueryException(
            SqlState.UNSUPPORTED,
            "A Spark Connect session cannot run Slotwise's tasks. Use a classic SparkSession")
        : new QueryException(
            SqlState.BAD_ARGUMENT,
            "sparkSession takes a SparkSession, not a " + session.getClass().getName());
  }

  @Override
  public @Nullable Conductor conduct(ClusterJob job) {
    return SparkJob.suits(job.request()) ? new SparkJob(job, spark, tuning, threads) : null;
  }

  @Override
  public void close() {
    threads.shutdown();
    try {
      // What is left only frees the shuffles of jobs that have ended.
      threads.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Contexts.release(spark);
  }
}
