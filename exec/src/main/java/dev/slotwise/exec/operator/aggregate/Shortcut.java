package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Batch;
import org.jspecify.annotations.Nullable;

/** A way to find the groups of a whole batch by looking up only some of its rows. */
interface Shortcut {
  /**
   * Returns the rows to look up, or null if it cannot help with this batch. If there are none, it
   * has filled {@code groups}.
   */
  @Nullable Batch lookUp(Batch batch, int[] groups);

  /** Takes the groups of those rows, and replaces them by the groups of all {@code count}. */
  void learn(int[] groups, int count);
}
