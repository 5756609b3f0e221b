package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** CSV files with equal columns. It holds no file or off-heap memory between scans. */
public final class CsvTable implements Table {
  private static final long PIECE_BYTES = 4 << 20;

  private final String name;
  private final Layout layout;
  private final Pieces pieces;

  CsvTable(List<Path> files, String name, Map<String, Object> options, long pieceBytes) {
    this.name = name;
    this.layout = Sniffer.sniff(files.stream().map(DataFile::of).toList(), CsvOptions.of(options));
    this.pieces = new Pieces(layout.bodies(), pieceBytes);
  }

  /** Reads the first rows of one or more files, to detect what the options leave open. */
  public static CsvTable open(List<Path> files, String name, Map<String, Object> options) {
    return new CsvTable(files, name, options, PIECE_BYTES);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return layout.fields();
  }

  @Override
  public TableStatistics statistics() {
    return layout.statistics();
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    List<Integer> wanted = List.copyOf(columns);
    for (int column : wanted) {
      String refusal = layout.refusals().get(column);
      if (refusal != null) {
        throw new QueryException(SqlState.UNSUPPORTED, refusal);
      }
    }
    return new Scan() {
      @Override
      public int pieceCount() {
        return pieces.count();
      }

      @Override
      public long pieceId(int piece) {
        return piece;
      }

      @Override
      public long readerBytes() {
        int rows = CsvReader.batchRows(fields().size());
        long vectors =
            wanted.stream()
                .mapToLong(i -> CsvReader.columnBytes(fields().get(i).type(), rows))
                .sum();
        return Records.WINDOW + vectors / 4 * 5;
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        return new CsvReader(layout, pieces, wanted, account);
      }

      @Override
      public void close() {}
    };
  }
}
