package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.GatheredColumn;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;

/** Rows that are loaded into memory, sorted in steps, and read back in order. One worker's. */
final class SortedRows implements AutoCloseable {
  final RowBuffer rows;

  private final Sorter sorter;
  private final GatheredColumn[] outputs;
  private final int[] order = new int[Batch.CAPACITY];

  SortedRows(List<Type> types, List<SortKey> keys, MemoryAccount account) {
    this.rows = new RowBuffer(types, account);
    this.sorter = new Sorter(keys, account);
    this.outputs = new GatheredColumn[types.size()];
    Arrays.setAll(outputs, column -> new GatheredColumn(account));
  }

  /** Starts sorting the rows that were appended, and returns the task that does it. */
  Task sort() {
    sorter.start(rows.vectors(), rows.count());
    return sorter::step;
  }

  /** Up to a batch of the sorted rows. They are valid until the next call. */
  Batch read(int from, int count) {
    sorter.order(from, count, order);
    Vector[] columns = rows.vectors();
    for (int i = 0; i < columns.length; i++) {
      columns[i] = outputs[i].gather(columns[i], order, count, null);
    }
    return new Batch(columns, count);
  }

  /** Releases the memory. It can be used again. */
  @Override
  public void close() {
    rows.close();
    sorter.close();
    for (GatheredColumn output : outputs) {
      output.close();
    }
  }
}
