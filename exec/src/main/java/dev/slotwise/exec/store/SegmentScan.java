package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Divides a snapshot's segments into pieces. The column after the table's last is the row id. */
final class SegmentScan implements Scan {
  private static final int FEWEST_PIECE_BATCHES = 2;
  private static final int MOST_PIECE_BATCHES = 8;

  /** A small table gets smaller pieces, so that its scan does not end with one slot at work. */
  private static final int WANTED_PIECES = 32;

  /** About what reading a column from a file holds: a page, a dictionary and a batch. */
  private static final long FILE_COLUMN_BYTES = 512 << 10;

  /** Rows of the slice at {@code index} in the table. */
  record Piece(int index, Slice slice, int from, int to) {}

  private final StoredTable table;
  private final boolean caching;
  private final List<@Nullable TableColumn> columns = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();
  private final int pieceRows;
  private long readerBytes;
  private long scanBytes;

  /** With {@code caching}, what is read from files may be kept in memory. */
  SegmentScan(StoredTable table, List<Integer> wanted, List<ColumnRange> ranges, boolean caching) {
    this.table = table;
    this.caching = caching;
    long batches = table.statistics().rows() / Batch.CAPACITY / WANTED_PIECES;
    this.pieceRows =
        Batch.CAPACITY
            * (int) Math.max(FEWEST_PIECE_BATCHES, Math.min(MOST_PIECE_BATCHES, batches));
    wanted.forEach(index -> columns.add(columnAt(index)));
    for (int index = 0; index < table.slices().size(); index++) {
      Slice slice = table.slices().get(index);
      if (mayMatch(slice.segment(), ranges)) {
        add(index, slice);
      }
    }
    table.retain();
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

  private void add(int index, Slice slice) {
    Segment segment = slice.segment();
    boolean inMemory = true;
    long held = 0;
    long streamed = 0;
    for (TableColumn column : columns) {
      if (column != null && segment.indexOf(column) >= 0) {
        StoredColumn stored = segment.cached(segment.indexOf(column));
        inMemory &= stored != null && (segment.file() == null || !stored.isLost());
        held += stored == null ? 0 : stored.memoryBytes();
        streamed += Math.min(FILE_COLUMN_BYTES, 4 * segment.summary(column).bytes());
      }
    }
    long bytes = fullBytes(segment);
    scanBytes += bytes;
    if (!inMemory) {
      held = Math.max(streamed, isSmallEnough(bytes) ? 2 * bytes : 0);
    }
    readerBytes = Math.max(readerBytes, held);
    // Two workers would both decode the start of the file.
    int step = inMemory ? pieceRows : segment.rows();
    for (int from = 0; from < segment.rows(); from += step) {
      pieces.add(new Piece(index, slice, from, Math.min(from + step, segment.rows())));
    }
  }

  private long fullBytes(Segment segment) {
    long bytes = 0;
    for (TableColumn column : columns) {
      bytes += column == null ? 0 : segment.summary(column).bytes();
    }
    return bytes;
  }

  /** A segment may have been written under a higher memory limit. */
  private boolean isSmallEnough(long bytes) {
    return caching && bytes <= 2 * table.space().store.segmentBytes();
  }

  /**
   * Whether a segment's columns should be decoded into memory. A scan too large to be kept whole
   * takes only memory that is free, since it would otherwise evict what it needs next time.
   */
  boolean mayFill(Segment segment) {
    MemoryArbiter arbiter = table.space().store.pool().account().arbiter();
    long bytes = fullBytes(segment);
    return isSmallEnough(bytes)
        && (scanBytes <= arbiter.limit() / 4 * 3
            || arbiter.usedBytes() + bytes <= arbiter.limit() / 2);
  }

  TableSpace space() {
    return table.space();
  }

  /** A null among them stands for the row id. */
  List<@Nullable TableColumn> columns() {
    return columns;
  }

  Piece piece(int index) {
    return pieces.get(index);
  }

  @Override
  public int pieceCount() {
    return pieces.size();
  }

  @Override
  public @Nullable ColumnStatistics statistics(int piece, int index) {
    TableColumn column = columns.get(index);
    if (column == null) {
      return null;
    }
    ColumnSummary summary = pieces.get(piece).slice().segment().summary(column);
    return new ColumnStatistics(summary.min(), summary.max(), summary.nulls(), -1, summary.bytes());
  }

  @Override
  public long readerBytes() {
    return readerBytes;
  }

  @Override
  public ScanReader newReader(MemoryAccount account) {
    return new SegmentReader(this, account);
  }

  @Override
  public void close() {
    table.release();
  }
}
