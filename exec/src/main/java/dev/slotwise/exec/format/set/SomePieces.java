package dev.slotwise.exec.format.set;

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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Those pieces of a table that have some {@linkplain Scan#pieceId ids}. */
record SomePieces(Table table, Set<Long> ids) implements Table {
  @Override
  public String name() {
    return table.name();
  }

  @Override
  public List<Field> fields() {
    return table.fields();
  }

  @Override
  public TableStatistics statistics() {
    return table.statistics();
  }

  @Override
  public List<String> warnings(List<Integer> columns) {
    return table.warnings(columns);
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    Scan all = table.scan(columns, ranges);
    int[] pieces =
        IntStream.range(0, all.pieceCount()).filter(i -> ids.contains(all.pieceId(i))).toArray();
    return new Scan() {
      @Override
      public int pieceCount() {
        return pieces.length;
      }

      @Override
      public @Nullable ColumnStatistics statistics(int piece, int index) {
        return all.statistics(pieces[piece], index);
      }

      @Override
      public Map<Integer, @Nullable Object> constants(int piece) {
        return all.constants(pieces[piece]);
      }

      @Override
      public long readerBytes() {
        return all.readerBytes();
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        return new Reader(all.newReader(account), piece -> pieces[piece]);
      }

      @Override
      public void close() {
        all.close();
      }
    };
  }

  private record Reader(ScanReader reader, IntUnaryOperator numbers) implements ScanReader {
    @Override
    public void open(int piece) {
      reader.open(numbers.applyAsInt(piece));
    }

    @Override
    public int advance() {
      return reader.advance();
    }

    @Override
    public Batch present(Batch all) {
      return reader.present(all);
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      return reader.column(index, selection, count);
    }

    @Override
    public void close() {
      reader.close();
    }
  }
}
