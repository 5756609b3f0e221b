package dev.slotwise.exec.plan;

import java.io.Serializable;

/**
 * An equality between a probe column and a build column of the same kind and scale, each counted
 * within its own side. With {@code nullsMatch} it is IS NOT DISTINCT FROM.
 */
public record JoinKey(int probe, int build, boolean nullsMatch) implements Serializable {}
