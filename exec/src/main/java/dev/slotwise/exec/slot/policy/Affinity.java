package dev.slotwise.exec.slot.policy;

import org.jspecify.annotations.Nullable;

/** One session's memory of the cluster that ran its last query. Only the scheduler looks inside. */
public final class Affinity {
  @Nullable Lane<?> cluster;
}
