package dev.slotwise.exec.slot.usage;

/**
 * Jobs that have not ended. Each is counted once.
 *
 * @param running those with a unit that is on a slot or will get its turn
 * @param queued those that are not admitted yet
 * @param suspended those that wait for their reader or for memory, or have no slot to run on
 */
public record JobCounts(int running, int queued, int suspended) {}
