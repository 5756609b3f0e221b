package dev.slotwise.exec.slot.usage;

import org.jspecify.annotations.Nullable;

/**
 * One job as the scheduler sees it.
 *
 * @param reservation where it runs or last ran; null in a warehouse or with no assignment
 * @param cluster the number, from 1, of its warehouse's cluster, or 0
 * @param queued whether it is waiting to be admitted
 * @param paused whether its reservation has no slot for it at present
 * @param admittedMillis since the epoch, or 0 if it has not been admitted
 * @param queuedNanos its time in the queue so far
 * @param slotNanos the length of all its turns, including those under way
 * @param runningUnits its units that are on a slot
 * @param readyUnits those that wait for nothing but a slot
 */
public record JobUsage(
    @Nullable String reservation,
    @Nullable String warehouse,
    int cluster,
    boolean queued,
    boolean paused,
    long admittedMillis,
    long queuedNanos,
    long slotNanos,
    int runningUnits,
    int readyUnits) {}
