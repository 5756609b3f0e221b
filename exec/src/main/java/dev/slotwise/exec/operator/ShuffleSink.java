package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.shuffle.HashPartitioner;
import dev.slotwise.exec.shuffle.Partitioner;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleWriter;
import org.jspecify.annotations.Nullable;

/** Writes a stage's rows to a shuffle. */
public final class ShuffleSink implements Operator {
  private final ShuffleWriter writer;

  /** {@code level} says which byte of the keys' hash picks the partition. */
  public ShuffleSink(Shuffle shuffle, int[] keys, int level, StageContext stage) {
    Partitioner partitioner =
        keys.length == 0
            ? null
            : new HashPartitioner(keys, level, shuffle.sizes().partitions(), stage.environment());
    this.writer = new ShuffleWriter(shuffle, partitioner, stage.traffic());
  }

  @Override
  public void push(Batch input) {
    writer.write(input);
  }

  @Override
  public @Nullable Batch pull() {
    return null;
  }

  @Override
  public void finish() {
    writer.flush();
  }

  @Override
  public void close() {
    writer.close();
  }
}
