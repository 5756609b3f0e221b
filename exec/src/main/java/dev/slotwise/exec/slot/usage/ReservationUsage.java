package dev.slotwise.exec.slot.usage;

import dev.slotwise.exec.slot.define.Reservation;
import java.util.List;

/**
 * A reservation now.
 *
 * @param autoscaledSlots what autoscaling has added to the baseline at present
 * @param total since it was created
 * @param timeline each second of the last hour, oldest first; the last one is still under way
 */
public record ReservationUsage(
    Reservation definition,
    int autoscaledSlots,
    JobCounts jobs,
    SlotTime total,
    List<Second> timeline) {
  /** One second. Its slot time over 10^9 is the mean number of slots. */
  public record Second(long epochSecond, SlotTime time) {}
}
