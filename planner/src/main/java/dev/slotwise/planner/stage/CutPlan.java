package dev.slotwise.planner.stage;

import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.table.Table;
import java.util.List;

/** A staged plan and the tables that its scans refer to, by position. */
public record CutPlan(StagedPlan plan, List<Table> tables) {}
