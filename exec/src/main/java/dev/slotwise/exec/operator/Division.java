package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.shuffle.Partitioner;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.shuffle.ShuffleWriter;

/** Copies a range of one shuffle into the partitions of another. */
public final class Division implements Task {
  /** Beyond this many levels, what is left is taken to be one key, which no hash divides. */
  public static final int DEEPEST_LEVEL = 6;

  private final ShuffleReader reader;
  private final ShuffleWriter writer;

  public Division(Range source, Shuffle target, Partitioner partitioner, StageContext stage) {
    this.reader = new ShuffleReader(target.types(), stage.shuffles());
    this.writer = new ShuffleWriter(target, partitioner, stage.traffic());
    reader.open(source);
  }

  /** The number of partitions that brings {@code bytes} well within {@code budget} each. */
  public static int fanOut(long bytes, long budget) {
    long wanted = Math.min(Shuffle.PARTITIONS, Math.max(4, 3 * bytes / budget));
    return Integer.highestOneBit((int) wanted * 2 - 1);
  }

  /** Adds rows that are not in the source. */
  public void add(Batch rows) {
    writer.write(rows);
  }

  @Override
  public boolean step() {
    if (reader.hasNext()) {
      writer.write(reader.next());
      return false;
    }
    writer.flush();
    return true;
  }

  @Override
  public void close() {
    reader.close();
    writer.close();
  }
}
