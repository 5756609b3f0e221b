package dev.slotwise.internal.explain;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.store.RowCounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job has measured, with what is needed to show it.
 *
 * @param usage where it ran; null if it never went to the scheduler
 * @param changed the rows that its commit changed in a table, or wrote to a file
 * @param rowsReturned the rows produced for the caller
 */
public record Measurements(
    StatementFacts facts,
    Mode mode,
    StageStatistics.State state,
    @Nullable Failure failure,
    ExecutionStatistics execution,
    @Nullable JobUsage usage,
    long planningNanos,
    long elapsedNanos,
    RowCounts changed,
    long rowsReturned) {
  /** How the statement was answered. */
  public enum Mode {
    RUN,
    /** It was only planned. */
    DRY_RUN,
    /** Its rows came from the result cache. */
    CACHED
  }

  /** Those of a statement that ended without taking a slot. */
  public static Measurements unrun(
      StatementFacts facts, Mode mode, ExecutionStatistics plan, long elapsedNanos, long rows) {
    return new Measurements(
        facts,
        mode,
        StageStatistics.State.COMPLETE,
        null,
        plan,
        null,
        elapsedNanos,
        elapsedNanos,
        RowCounts.NONE,
        rows);
  }

  /** The same job at its end, which is a failure if one is given. */
  public Measurements ended(@Nullable QueryException cause, RowCounts written, long elapsed) {
    StageStatistics.State outcome =
        cause == null
            ? StageStatistics.State.COMPLETE
            : cause.state() == SqlState.CANCELLED
                ? StageStatistics.State.CANCELLED
                : StageStatistics.State.FAILED;
    Failure why = cause == null ? null : Failure.of(cause);
    return new Measurements(
        facts, mode, outcome, why, execution, usage, planningNanos, elapsed, written, rowsReturned);
  }

  public long rowsWritten() {
    return changed.total();
  }

  public boolean isDone() {
    return state != StageStatistics.State.PENDING && state != StageStatistics.State.RUNNING;
  }

  /** When it left the queue or, if it needed no slot, arrived; 0 if it has not started. */
  public long startMillis() {
    if (usage == null) {
      return facts.creationMillis();
    }
    long start = execution.timeline().startMillis();
    return start == 0 ? 0 : Math.max(facts.creationMillis(), start);
  }

  public @Nullable String reservation() {
    return usage == null ? null : usage.reservation();
  }

  public @Nullable String warehouse() {
    return usage == null ? null : usage.warehouse();
  }

  /** 0 if it has not ended. It is never before anything else that the job did. */
  public long endMillis() {
    long end = Math.max(startMillis(), facts.creationMillis() + elapsedNanos / 1_000_000);
    for (StageStatistics stage : execution.stages()) {
      end = Math.max(end, stage.endMillis());
    }
    return isDone() ? end : 0;
  }

  public long bytesEstimated() {
    return Billing.estimated(execution.plan(), facts.scanned());
  }

  /** The share of the pieces of input that are done, where a stage weighs as its estimated rows. */
  public double progress() {
    if (state == StageStatistics.State.COMPLETE) {
      return 1;
    }
    double done = 0;
    double all = 0;
    for (int i = 0; i < execution.stages().size(); i++) {
      StageStatistics stage = execution.stages().get(i);
      double weight =
          Math.min(1e18, Math.max(1, execution.plan().stages().get(i).estimatedRows().get(0)));
      all += weight;
      done +=
          stage.state() == StageStatistics.State.COMPLETE
              ? weight
              : weight
                  * stage.completedParallelInputs()
                  / (double) Math.max(1, stage.parallelInputs());
    }
    return all > 0 ? Math.min(0.99, done / all) : 0;
  }

  public long bytesProcessed() {
    return Billing.processed(execution, facts.scanned());
  }

  /** A job that fails is not billed. One that is cancelled is, for what it had read. */
  public long bytesBilled() {
    return state == StageStatistics.State.FAILED
        ? 0
        : Billing.billed(bytesProcessed(), execution.plan());
  }

  /** The rows read from tables and files, before any filter. */
  public long rowsScanned() {
    long rows = 0;
    for (int i = 0; i < execution.stages().size(); i++) {
      if (execution.plan().stages().get(i).source() instanceof Source.TableScan) {
        rows += execution.stages().get(i).recordsRead();
      }
    }
    return rows;
  }

  /** The rows that the stage at an index took in: its source's, and its joins' build sides. */
  public long recordsRead(int index) {
    StageStatistics counters = execution.stages().get(index);
    long rows = counters.recordsRead();
    for (Step step : execution.plan().stages().get(index).steps()) {
      if (step instanceof Step.Join join && counters.state() != StageStatistics.State.PENDING) {
        rows += rowsOf(join.build());
      }
    }
    return rows;
  }

  /** The rows written to a shuffle. */
  long rowsOf(int shuffle) {
    long rows = 0;
    for (int i = 0; i < execution.stages().size(); i++) {
      if (execution.plan().stages().get(i).outputShuffle() == shuffle) {
        rows += execution.stages().get(i).recordsWritten();
      }
    }
    return rows;
  }

  /** The ids of the stages that write a shuffle. */
  List<Integer> writersOf(int shuffle) {
    return execution.plan().stages().stream()
        .filter(stage -> stage.outputShuffle() == shuffle)
        .map(Stage::id)
        .toList();
  }

  /** The denominator of all ratios: the longest that any worker spent in one activity. */
  public long longestNanos() {
    long longest = 0;
    for (StageStatistics stage : execution.stages()) {
      for (Activity activity : Activity.values()) {
        longest = Math.max(longest, activity.of(stage).maxNanos());
      }
    }
    return longest;
  }
}
