package dev.slotwise.spark.task;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.run.Execution;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.slot.policy.Affinity;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A stage, and the constants of its job that every task must share.
 *
 * @param now what CURRENT_TIMESTAMP gives
 */
public record Fragment(
    Stage stage, String project, List<@Nullable Object> parameters, ZoneId zone, Instant now)
    implements Serializable {
  private static final long STOP_CHECK_MILLIS = 20;

  /** How a run ended. */
  public record Outcome(Counters counters, @Nullable QueryException failure) {}

  public static Fragment of(Stage stage, JobRequest job) {
    return new Fragment(stage, job.demand().project(), job.parameters(), job.zone(), job.now());
  }

  public Fragment with(Source source) {
    return new Fragment(stage.withSource(source), project, parameters, zone, now);
  }

  /**
   * Runs the stage with one worker, and returns once that has stopped.
   *
   * @param table what a scan reads, unless a feed has its rows
   * @param feeds by the id of their shuffle
   */
  public Outcome run(
      Executor executor,
      @Nullable Table table,
      Map<Integer, Feed> feeds,
      TableWriter writer,
      BooleanSupplier stopped) {
    TaskPlan plan = new TaskPlan(stage, table, feeds);
    // The job has been admitted already, so its tasks skip the queue.
    Demand demand = new Demand(project, null, new Affinity(), true, 0, Duration.ZERO, 0);
    JobRequest request =
        new JobRequest(demand, plan.plan(), plan.tables(), parameters, zone, now, writer);
    try (Execution execution = executor.startNarrow(request)) {
      QueryException failure = await(execution, stopped);
      Counters counters = Counters.of(stage, execution.statistics());
      if (stage.source() instanceof Source.PartitionedJoin join) {
        counters.recordsRead += requireNonNull(feeds.get(join.build())).rows();
      } else if (feeds.containsKey(Feed.SHIPPED)) {
        // The driver counted the table's rows as it read them.
        counters.recordsRead = 0;
      }
      return new Outcome(counters, failure);
    }
  }

  private static @Nullable QueryException await(Execution execution, BooleanSupplier stopped) {
    boolean interrupted = false;
    while (true) {
      try {
        execution.done().get(STOP_CHECK_MILLIS, TimeUnit.MILLISECONDS);
        return null;
      } catch (ExecutionException e) {
        return QueryException.of(requireNonNull(e.getCause()));
      } catch (InterruptedException | TimeoutException e) {
        interrupted |= e instanceof InterruptedException;
        if (interrupted || stopped.getAsBoolean()) {
          execution.cancel(new QueryException(SqlState.CANCELLED, "The task was stopped"));
        }
      }
    }
  }
}
