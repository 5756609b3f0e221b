package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Divides a snapshot's segments into pieces. The column after the table's last is the row id. */
final class SegmentScan implements Scan {
  private static final int PIECE_ROWS = 8 * Batch.CAPACITY;

  /** Rows of the slice at {@code index} in the table. */
  record Piece(int index, Slice slice, int from, int to) {}

  private final StoredTable table;
  private final List<@Nullable TableColumn> columns = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();
  private long readerBytes;

  SegmentScan(StoredTable table, List<Integer> wanted, List<ColumnRange> ranges) {
    this.table = table;
    wanted.forEach(index -> columns.add(columnAt(index)));
    for (int index = 0; index < table.slices().size(); index++) {
      Slice slice = table.slices().get(index);
      Segment segment = slice.segment();
      if (mayMatch(segment, ranges)) {
        for (int from = 0; from < segment.rows(); from += PIECE_ROWS) {
          pieces.add(new Piece(index, slice, from, Math.min(from + PIECE_ROWS, segment.rows())));
        }
        readerBytes = Math.max(readerBytes, memoryBytes(segment));
      }
    }
  }

  private @Nullable TableColumn columnAt(int index) {
    return index < table.columns().size() ? table.columns().get(index) : null;
  }

  private boolean mayMatch(Segment segment, List<ColumnRange> ranges) {
    for (ColumnRange range : ranges) {
      TableColumn column = columnAt(range.column());
      if (column != null && !segment.summary(column).mayMatch(range)) {
        return false;
      }
    }
    return true;
  }

  private long memoryBytes(Segment segment) {
    long bytes = 0;
    for (TableColumn column : columns) {
      StoredColumn stored = column == null ? null : segment.column(column);
      bytes += stored == null ? 0 : stored.memoryBytes();
    }
    return bytes;
  }

  @Override
  public int pieceCount() {
    return pieces.size();
  }

  @Override
  public long readerBytes() {
    return readerBytes;
  }

  @Override
  public ScanReader newReader(MemoryAccount account) {
    return new SegmentReader(pieces, columns, account);
  }

  @Override
  public void close() {
    table.release();
  }
}
