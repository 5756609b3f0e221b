package dev.slotwise.internal.pending;

import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.table.Table;
import java.util.List;

public record CutPlan(StagedPlan plan, List<Table> tables) {}
