package dev.slotwise.exec.result;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** One or more rows in a block of the engine's memory. Whoever holds the page closes it. */
public record BlockPage(Block block, int bytes, int count, List<ColumnLayout> columns)
    implements AutoCloseable {
  /** A little under what an array on the heap can hold. */
  private static final long MOST_BYTES = Integer.MAX_VALUE - 64;

  /** Writes the rows of a batch in any form. */
  public static BlockPage of(Batch batch, List<Type> types, MemoryAccount account) {
    ColumnWriter[] writers = new ColumnWriter[types.size()];
    long bytes = 0;
    for (int i = 0; i < writers.length; i++) {
      writers[i] = new ColumnWriter(types.get(i));
      writers[i].measure(batch.column(i), batch.positions(), batch.count());
      bytes = writers[i].place(bytes);
    }
    if (bytes > MOST_BYTES) {
      throw new QueryException(SqlState.LIMIT_EXCEEDED, "A row of the result takes more than 2GB");
    }
    // Zeroed, so that no NULL or padding shows the caller what the block held before.
    Block block = account.allocateZeroed(bytes);
    ColumnLayout[] columns = new ColumnLayout[writers.length];
    for (int i = 0; i < writers.length; i++) {
      columns[i] =
          writers[i].write(block.address(), batch.column(i), batch.positions(), batch.count());
    }
    return new BlockPage(block, (int) bytes, batch.count(), List.of(columns));
  }

  /** How many rows fit in {@code bytes}, leaving aside strings and nested values. At least one. */
  public static int rowsWithin(List<Type> types, long bytes) {
    long rowBytes = 1;
    for (Type type : types) {
      rowBytes += Math.max(Integer.BYTES, Nested.widthOf(type));
    }
    return (int) Math.max(1, Math.min(Batch.CAPACITY, bytes / rowBytes));
  }

  public BlockPage copyTo(MemoryAccount account) {
    Block copy = account.allocate(bytes);
    OffHeap.copy(block.address(), copy.address(), bytes);
    return new BlockPage(copy, bytes, count, columns);
  }

  public Page copyToHeap() {
    byte[] copy = new byte[bytes];
    OffHeap.copy(block.address(), copy, 0, bytes);
    return new Page(copy, count, columns);
  }

  @Override
  public void close() {
    block.close();
  }
}
