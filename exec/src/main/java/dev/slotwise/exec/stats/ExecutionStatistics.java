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
    long spilledBytes) {}
