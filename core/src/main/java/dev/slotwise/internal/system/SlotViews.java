package dev.slotwise.internal.system;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.slot.define.Assignment;
import dev.slotwise.exec.slot.define.Commitment;
import dev.slotwise.exec.slot.usage.ReservationUsage;
import dev.slotwise.exec.slot.usage.SlotTime;
import dev.slotwise.exec.slot.usage.WarehouseUsage;
import java.util.ArrayList;
import java.util.List;

/** The views of reservations, assignments, commitments and warehouses. */
final class SlotViews {
  private record Period(String reservation, long epochSecond, SlotTime time) {}

  private SlotViews() {}

  static List<SystemView<?>> of(SlotPool slots) {
    return List.of(
        reservations(slots),
        timeline(slots),
        new SystemView<>("assignments", () -> slots.definitions().assignments())
            .ownedBy(Assignment::project)
            .text("assignment_id", Assignment::id)
            .text("reservation_name", Assignment::reservation)
            .text("job_type", assignment -> Assignment.JOB_TYPE)
            .text("assignee_id", Assignment::project)
            .text("assignee_type", assignment -> "PROJECT")
            .text("ddl", Assignment::ddl),
        new SystemView<>("capacity_commitments", () -> slots.definitions().commitments())
            .text("capacity_commitment_id", Commitment::name)
            .integer("slot_count", Commitment::slotCount)
            .text("edition", Commitment::edition)
            .text("ddl", Commitment::ddl),
        warehouses(slots));
  }

  private static SystemView<ReservationUsage> reservations(SlotPool slots) {
    return new SystemView<>("reservations", slots::reservations)
        .text("reservation_name", usage -> usage.definition().name())
        .integer("slot_capacity", usage -> usage.definition().slotCapacity())
        .flag("ignore_idle_slots", usage -> usage.definition().ignoreIdleSlots())
        .integer("target_job_concurrency", usage -> usage.definition().targetJobConcurrency())
        .nested(
            "autoscale",
            NestedColumns.AUTOSCALE,
            usage ->
                JsonNodeFactory.instance
                    .objectNode()
                    .put("currentSlots", usage.autoscaledSlots())
                    .put("maxSlots", usage.definition().autoscaleMaxSlots()))
        .text("edition", usage -> usage.definition().edition())
        .text("ddl", usage -> usage.definition().ddl());
  }

  private static SystemView<Period> timeline(SlotPool slots) {
    return new SystemView<>("reservations_timeline", () -> periods(slots))
        .time("period_start", period -> period.epochSecond * 1000)
        .text("reservation_name", Period::reservation)
        .real("baseline_slots", period -> period.time.baselineHeld() / 1e9)
        .real("autoscaled_slots", period -> period.time.autoscaledHeld() / 1e9)
        .real("baseline_slots_used", period -> period.time.baseline() / 1e9)
        .real("borrowed_slots_used", period -> period.time.borrowed() / 1e9)
        .real("autoscaled_slots_used", period -> period.time.autoscaled() / 1e9);
  }

  private static SystemView<WarehouseUsage> warehouses(SlotPool slots) {
    return new SystemView<>("warehouses", slots::warehouses)
        .text("warehouse_name", usage -> usage.definition().name())
        .text("size", usage -> usage.definition().size())
        .text("state", WarehouseUsage::state)
        .integer("clusters", WarehouseUsage::clusters)
        .integer("min_clusters", usage -> usage.definition().minClusters())
        .integer("max_clusters", usage -> usage.definition().maxClusters())
        .integer("running_queries", usage -> usage.jobs().running() + usage.jobs().suspended())
        .integer("queued_queries", usage -> usage.jobs().queued())
        .real("expected_load_seconds", WarehouseUsage::expectedLoadSeconds)
        .text("ddl", usage -> usage.definition().ddl());
  }

  private static List<Period> periods(SlotPool slots) {
    List<Period> periods = new ArrayList<>();
    for (ReservationUsage usage : slots.reservations()) {
      for (ReservationUsage.Second second : usage.timeline()) {
        periods.add(new Period(usage.definition().name(), second.epochSecond(), second.time()));
      }
    }
    return periods;
  }
}
