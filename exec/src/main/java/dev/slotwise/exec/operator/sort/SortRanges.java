package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.shuffle.Partitioner;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import java.util.List;

/**
 * Divides rows into 256 partitions that follow each other in a sort's order. Equal samples give
 * equal partitions, in any process.
 */
public final class SortRanges implements Partitioner, AutoCloseable {
  private final Splitters splitters;
  private final Partitioner partitioner;

  /** {@code sample} has at least one row and is small. The stage's budgets affect the choice. */
  public SortRanges(Range sample, List<SortKey> keys, StageContext stage) {
    this.splitters =
        new Splitters(sample.shuffle().types(), keys, Shuffle.PARTITIONS, stage.account());
    try (Task choosing = splitters.choosing(sample, keys, stage)) {
      boolean chosen = false;
      while (!chosen) {
        chosen = choosing.step();
      }
    }
    this.partitioner = splitters.newPartitioner();
  }

  @Override
  public void assign(Batch batch, byte[] partitions, int offset) {
    partitioner.assign(batch, partitions, offset);
  }

  @Override
  public void close() {
    splitters.close();
  }
}
