package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.batch.Batch;

/** Assigns rows to partitions, for one worker. */
public interface Partitioner {
  /** Sets {@code partitions[offset + i]}, unsigned, for the batch's {@code i}th selected row. */
  void assign(Batch batch, byte[] partitions, int offset);
}
