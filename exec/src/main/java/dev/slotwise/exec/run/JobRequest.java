package dev.slotwise.exec.run;

import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something to run.
 *
 * @param project whose share of the slots it runs in
 * @param tables what the plan's scans refer to; the caller keeps them alive until the job is done
 * @param parameters boxed values of exactly the types that the plan's parameters have
 * @param writer where the result's rows go, or null to hand them to the caller
 */
public record JobRequest(
    String project,
    StagedPlan plan,
    List<Table> tables,
    List<@Nullable Object> parameters,
    ZoneId zone,
    Instant now,
    @Nullable TableWriter writer) {}
