package dev.slotwise.internal.pending;

import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

public record JobRequest(
    String project,
    StagedPlan plan,
    List<Table> tables,
    List<@Nullable Object> parameters,
    ZoneId zone,
    Instant now,
    @Nullable TableWriter writer) {}
