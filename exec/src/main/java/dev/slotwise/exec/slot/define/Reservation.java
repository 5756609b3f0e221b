package dev.slotwise.exec.slot.define;

import dev.slotwise.exec.type.Kind;
import java.util.List;
import java.util.Map;

/**
 * Slots for the projects that are assigned to it.
 *
 * @param slotCapacity the baseline, which it can always have
 * @param autoscaleMaxSlots the most that autoscaling adds to the baseline
 * @param targetJobConcurrency the most jobs that run at once, or 0 for no limit
 * @param maxQueuedJobs the most jobs of one project that wait
 */
public record Reservation(
    String name,
    int slotCapacity,
    int autoscaleMaxSlots,
    boolean ignoreIdleSlots,
    int targetJobConcurrency,
    int maxQueuedJobs,
    Edition edition)
    implements Resource {
  @Override
  public Kind kind() {
    return Kind.RESERVATION;
  }

  @Override
  public List<Map.Entry<String, Object>> options() {
    return List.of(
        Map.entry("slot_capacity", slotCapacity),
        Map.entry("autoscale_max_slots", autoscaleMaxSlots),
        Map.entry("ignore_idle_slots", ignoreIdleSlots),
        Map.entry("target_job_concurrency", targetJobConcurrency),
        Map.entry("max_queued_jobs", maxQueuedJobs),
        Map.entry("edition", edition));
  }
}
