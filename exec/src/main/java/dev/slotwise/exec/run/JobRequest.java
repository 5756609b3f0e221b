package dev.slotwise.exec.run;

import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something to run.
 *
 * @param demand whose slots it runs on, and for how long
 * @param tables what the plan's scans refer to; the caller keeps them alive until the job is done
 * @param parameters boxed values of exactly the types that the plan's parameters have
 * @param writer where the result's rows go, or null to hand them to the caller
 */
public record JobRequest(
    Demand demand,
    StagedPlan plan,
    List<Table> tables,
    List<@Nullable Object> parameters,
    ZoneId zone,
    Instant now,
    @Nullable TableWriter writer) {}
