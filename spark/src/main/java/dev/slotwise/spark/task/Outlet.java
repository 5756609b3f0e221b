package dev.slotwise.spark.task;

import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.table.Delegation;
import java.io.Serializable;
import java.util.List;

/** Where a task's rows go. */
public sealed interface Outlet extends Serializable {
  /**
   * Into 256 partitions.
   *
   * @param handedBytes the most that a task gives to the driver with its report, instead of to the
   *     shuffle
   * @param samples how many of its rows a task also reports, for a sort to divide by
   */
  record Shuffled(Order order, long handedBytes, int samples) implements Outlet {}

  /** Into storage. */
  record Written(Delegation.Order order) implements Outlet {}

  /** What decides a row's partition. */
  sealed interface Order extends Serializable {}

  /** The hash of some columns. With none, the rows fill the partitions in the order they come. */
  record Hashed(List<Integer> keys) implements Order {}

  /** Its place among a sample of the rows, in a sort's order. */
  record Ranged(List<SortKey> keys, List<byte[]> sample) implements Order {}
}
