package dev.slotwise.exec.stats;

import dev.slotwise.exec.plan.StagedPlan;
import java.util.List;

/**
 * A job's counters so far.
 *
 * @param plan the plan as it runs, with any stages that were added or changed on the way
 * @param stages one entry for each of the plan's stages, in the same order
 * @param spilledBytes all that the job has written to spill files
 */
public record ExecutionStatistics(
    StagedPlan plan,
    List<StageStatistics> stages,
    long slotNanos,
    long peakMemoryBytes,
    long spilledBytes,
    Timeline timeline) {
  /** Those of a statement that has no stages. */
  public static final ExecutionStatistics NONE = planned(new StagedPlan(List.of(), List.of()));

  /** Those of a plan that has not run. */
  public static ExecutionStatistics planned(StagedPlan plan) {
    List<StageStatistics> stages =
        plan.stages().stream().map(stage -> StageStatistics.pending(stage.id())).toList();
    return new ExecutionStatistics(plan, stages, 0, 0, 0, Timeline.NONE);
  }
}
