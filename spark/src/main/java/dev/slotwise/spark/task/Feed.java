package dev.slotwise.spark.task;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that one task takes from one shuffle, as a table that can be scanned once. */
public record Feed(List<Type> types, long rows, Iterator<byte[]> blocks) implements Table {
  /** Stands for a shuffle's id where the rows are those of a table that the driver has read. */
  public static final int SHIPPED = -2;

  private static final long READER_BYTES = 1 << 20;

  @Override
  public String name() {
    return "a shuffle";
  }

  @Override
  public List<Field> fields() {
    return types.stream().map(type -> new Field("", type, true)).toList();
  }

  @Override
  public TableStatistics statistics() {
    ColumnStatistics unknown = new ColumnStatistics(null, null, -1, -1, -1);
    return new TableStatistics(rows, true, Collections.nCopies(types.size(), unknown));
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    return new Scan() {
      @Override
      public int pieceCount() {
        return 1;
      }

      @Override
      public long readerBytes() {
        return Math.min(READER_BYTES, 64 * rows * types.size());
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        return new Reader(new Blocks(blocks, types, account), columns);
      }

      @Override
      public void close() {}
    };
  }

  private static final class Reader implements ScanReader {
    private final Blocks blocks;
    private final List<Integer> columns;
    private @Nullable Batch batch;

    Reader(Blocks blocks, List<Integer> columns) {
      this.blocks = blocks;
      this.columns = columns;
    }

    @Override
    public void open(int piece) {}

    @Override
    public int advance() {
      batch = blocks.next();
      return batch == null ? -1 : batch.count();
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      return requireNonNull(batch).column(columns.get(index));
    }

    @Override
    public void close() {
      blocks.close();
    }
  }
}
