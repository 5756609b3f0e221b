package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.Reclaimable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One worker's way into a shuffle. It gathers rows into chunks and orders each by partition. */
public final class ShuffleWriter implements AutoCloseable {
  private static final int CHUNK_ROWS = 16 * Batch.CAPACITY;

  private final Shuffle shuffle;
  private final @Nullable Partitioner partitioner;
  private final Traffic traffic;
  private final MemoryAccount account;
  private final Budgets budgets;
  private final Slicer slicer = new Slicer();
  private RowBuffer gathered;
  private byte[] partitions = new byte[0];
  private int[] order = new int[0];

  /** {@code partitioner} is null for a shuffle of one partition. */
  public ShuffleWriter(Shuffle shuffle, @Nullable Partitioner partitioner, Traffic traffic) {
    this.shuffle = shuffle;
    this.partitioner = partitioner;
    this.traffic = traffic;
    this.account = shuffle.space.account;
    this.budgets = shuffle.space.budgets;
    this.gathered = new RowBuffer(shuffle.types(), account);
  }

  /** About the most memory that a writer holds. */
  public static long workingBytes(Budgets budgets) {
    return 3 * budgets.chunk();
  }

  public void write(Batch batch) {
    for (slicer.start(batch); slicer.hasNext(); ) {
      Batch rows = slicer.nextBytes(budgets.batch());
      if (gathered.count() + rows.count() > CHUNK_ROWS) {
        flush();
      }
      int offset = gathered.count();
      if (partitioner != null) {
        if (partitions.length < offset + rows.count()) {
          partitions = Arrays.copyOf(partitions, Math.min(CHUNK_ROWS, 2 * (offset + rows.count())));
        }
        partitioner.assign(rows, partitions, offset);
      }
      gathered.append(rows);
      if (gathered.dataBytes() >= budgets.chunk()) {
        flush();
      }
    }
  }

  /** Adds the rows gathered so far to the shuffle. */
  public void flush() {
    int count = gathered.count();
    if (count == 0) {
      return;
    }
    if (partitioner == null) {
      RowBuffer full = gathered;
      gathered = new RowBuffer(shuffle.types(), account);
      gathered.expect(count);
      shuffle.add(new Chunk(full, new int[] {0, count}, traffic));
    } else {
      shuffle.add(partitioned(count));
      gathered.clear();
    }
    if (budgets.alwaysSpill()) {
      shuffle.reclaim(Reclaimable.Cost.WRITE, Long.MAX_VALUE);
    }
    if (shuffle.reclaimableBytes(Reclaimable.Cost.WRITE) >= budgets.chunk()) {
      shuffle.space.piling = true;
    }
  }

  private Chunk partitioned(int count) {
    int[] starts = new int[shuffle.sizes().partitions() + 1];
    for (int row = 0; row < count; row++) {
      starts[(partitions[row] & 0xFF) + 1]++;
    }
    for (int partition = 1; partition < starts.length; partition++) {
      starts[partition] += starts[partition - 1];
    }
    if (order.length < count) {
      order = new int[partitions.length];
    }
    int[] next = starts.clone();
    for (int row = 0; row < count; row++) {
      order[next[partitions[row] & 0xFF]++] = row;
    }
    RowBuffer ordered = new RowBuffer(shuffle.types(), account);
    ordered.append(gathered.vectors(), order, count);
    return new Chunk(ordered, starts, traffic);
  }

  /** Drops whatever was not flushed. */
  @Override
  public void close() {
    gathered.close();
  }
}
