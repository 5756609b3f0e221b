package dev.slotwise.spark.wire;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.spark.task.Report;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.ContextCleaner;
import org.apache.spark.FutureAction;
import org.apache.spark.Partitioner;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.AsyncRDDActions;
import org.apache.spark.shuffle.ShuffleWriteProcessor;
import scala.Option;
import scala.Product2;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.math.Ordering$;
import scala.reflect.ClassTag$;

/** One job's dealings with Spark's scheduler. Safe across threads. */
public final class Dispatch {
  private static final long ENCLOSED_BYTES = 256 << 10;

  private final SparkContext spark;
  private final String project;
  private final String group = "slotwise-" + UUID.randomUUID();
  private final CompletableFuture<?> stop;
  private final Queue<Integer> shuffles = new ConcurrentLinkedQueue<>();
  private final Queue<Broadcast<?>> broadcasts = new ConcurrentLinkedQueue<>();

  /** Tasks that have been submitted. {@code done} completes when all have succeeded. */
  public record Launch(
      ShuffleDependency<Long, byte[], byte[]> shuffle, CompletableFuture<?> done) {}

  /** All tasks are cancelled when {@code stop} completes. */
  public Dispatch(SparkContext spark, String project, CompletableFuture<?> stop) {
    this.spark = spark;
    this.project = project;
    this.stop = stop;
  }

  /** The tasks that the cluster can run at once, as things stand. */
  public int cores() {
    return spark.defaultParallelism();
  }

  /**
   * Starts tasks. {@code listener} hears of every attempt that succeeds, for as long as the job
   * lasts.
   */
  public Launch submit(
      String name, StageTask stage, List<Assignment> tasks, Consumer<Report> listener) {
    label(name);
    Reports reports = new Reports(listener);
    spark.register(reports);
    Stream<Intake> read =
        Stream.concat(
            stage.builds().values().stream(),
            tasks.stream().flatMap(task -> task.intakes().values().stream()));
    ShuffleDependency<Long, byte[], byte[]> shuffle =
        new ShuffleDependency<>(
            new TaskRdd<Assignment, Product2<Long, byte[]>>(
                spark, tasks, read, (own, task) -> stage.run(own, task, reports)),
            new ByKey(),
            new BlockSerializer(),
            Option.apply(Ordering$.MODULE$.comparatorToOrdering(Comparator.<Long>naturalOrder())),
            Option.empty(),
            false,
            new ShuffleWriteProcessor(),
            ClassTag$.MODULE$.apply(Long.class),
            ClassTag$.MODULE$.apply(byte[].class),
            ClassTag$.MODULE$.apply(byte[].class));
    shuffles.add(shuffle.shuffleId());
    return new Launch(shuffle, watch(spark.submitMapStage(shuffle)));
  }

  /** Brings blocks to the driver, in their order. */
  public CompletableFuture<List<byte[]>> collect(String name, List<Intake> intakes) {
    label(name);
    TaskRdd<Intake, byte[]> blocks =
        new TaskRdd<>(spark, intakes, intakes.stream(), (own, task) -> own.open().blocks());
    return watch(new AsyncRDDActions<>(blocks, blocks.elementClassTag()).collectAsync())
        .thenApply(CollectionConverters::asJava);
  }

  /** Keeps blocks, unless they are few, where executors can fetch them: in memory or on disk. */
  public Intake.Place share(List<byte[]> blocks) {
    if (blocks.stream().mapToLong(block -> block.length).sum() <= ENCLOSED_BYTES) {
      return new Intake.Enclosed(blocks);
    }
    Broadcast<byte[][]> shared =
        spark.broadcast(blocks.toArray(byte[][]::new), ClassTag$.MODULE$.apply(byte[][].class));
    broadcasts.add(shared);
    return new Intake.Shared(shared);
  }

  /** Spark takes these from the thread that submits. */
  private void label(String name) {
    spark.setJobGroup(group, "Slotwise " + name, false);
    spark.setCallSite(name);
    spark.setLocalProperty("spark.scheduler.pool", project);
    spark.setLocalProperty("__fetch_continuous_blocks_in_batch_enabled", "true");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Cancelling only posts an event.
  private <T> CompletableFuture<T> watch(FutureAction<T> action) {
    CompletableFuture<T> done = new CompletableFuture<>();
    action.onComplete(
        result ->
            result.isSuccess()
                ? done.complete(result.get())
                : done.completeExceptionally(explain(result.failed().get())),
        ExecutionContext.fromExecutor(Runnable::run));
    stop.thenRun(
        () -> {
          if (!done.isDone()) {
            action.cancel();
          }
        });
    return done;
  }

  /** The engine's own error if a task raised one, and else the first line of what Spark says. */
  public static QueryException explain(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof QueryException own) {
        return own;
      }
    }
    String said = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    boolean cancelled = said.contains("cancelled") && !said.contains("stage failure");
    return new QueryException(
        cancelled ? SqlState.CANCELLED : SqlState.IO,
        "Spark could not run the job: " + said,
        failure);
  }

  /**
   * Frees the shuffles and broadcasts of a job whose tasks have all ended. Those of any other are
   * left to Spark's own cleaner, which knows when nothing needs them.
   */
  public void release() {
    if (spark.cleaner().isDefined() && !spark.isStopped()) {
      ContextCleaner cleaner = spark.cleaner().get();
      shuffles.forEach(shuffle -> cleaner.doCleanupShuffle(shuffle, false));
      broadcasts.forEach(broadcast -> cleaner.doCleanupBroadcast(broadcast.id(), false));
    }
  }

  /** Frees a shuffle that no task will read again. */
  public void release(ShuffleDependency<?, ?, ?> shuffle) {
    if (shuffles.remove(shuffle.shuffleId()) && spark.cleaner().isDefined()) {
      spark.cleaner().get().doCleanupShuffle(shuffle.shuffleId(), false);
    }
  }

  private static final class ByKey extends Partitioner {
    private static final long serialVersionUID = 1;

    @Override
    public int numPartitions() {
      return Shuffle.PARTITIONS;
    }

    @Override
    public int getPartition(Object key) {
      return StageTask.partitionOf((Long) key);
    }
  }
}
