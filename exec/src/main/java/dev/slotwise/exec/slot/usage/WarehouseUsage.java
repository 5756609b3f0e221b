package dev.slotwise.exec.slot.usage;

import dev.slotwise.exec.slot.define.Warehouse;

/**
 * A warehouse now.
 *
 * @param clusters those that take new queries
 * @param expectedLoadSeconds how long they would take for the running, queued and expected queries
 */
public record WarehouseUsage(
    Warehouse definition, State state, int clusters, JobCounts jobs, double expectedLoadSeconds) {
  /** Whether it takes queries yet. */
  public enum State {
    STARTING,
    RUNNING
  }
}
