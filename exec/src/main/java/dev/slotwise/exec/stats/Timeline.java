package dev.slotwise.exec.stats;

import java.util.List;

/**
 * How a job got on over time. The three spans after {@code queuedNanos} add up to the time since
 * its start.
 *
 * @param startMillis epoch milliseconds, or 0 while the job is queued
 * @param slots the engine's slots
 * @param runningNanos the time in which it held at least one slot
 * @param starvedNanos the time in which it had work ready and held none
 * @param pausedNanos the time in which every worker waited for memory or for the result's reader
 * @param deniedSlotNanos the slot time that its ready workers would have had on an idle engine, and
 *     did not get
 * @param samples a bounded number, spread over the whole job; the last is of its end, or of now
 * @param seconds the latest seconds of the clock in which it ran or was queued
 */
public record Timeline(
    long startMillis,
    int slots,
    long queuedNanos,
    long runningNanos,
    long starvedNanos,
    long pausedNanos,
    long deniedSlotNanos,
    List<Sample> samples,
    List<Second> seconds) {
  /** That of a job that used no slot. */
  public static final Timeline NONE = new Timeline(0, 0, 0, 0, 0, 0, 0, List.of(), List.of());

  /**
   * The job at one moment. A unit is a piece of a stage's input.
   *
   * @param activeUnits the most that were on slots at once since the previous sample
   * @param pendingUnits all that are not complete; a stage that has not started counts as one
   * @param runnableUnits those that could start now, given slots
   * @param memoryRatio the job's memory as a share of the engine's limit
   */
  public record Sample(
      long elapsedNanos,
      long slotNanos,
      int activeUnits,
      long pendingUnits,
      long completedUnits,
      long runnableUnits,
      double memoryRatio) {}

  /** The slot time within one second of the clock, and the most units seen runnable in it. */
  public record Second(long epochSecond, long slotNanos, long runnableUnits) {}
}
