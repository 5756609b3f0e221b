package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a snapshot's segments in place. A column is pinned from its first use in a piece. */
final class SegmentScan implements Scan {
  private static final int PIECE_ROWS = 8 * Batch.CAPACITY;

  private final StoredTable table;
  private final List<Integer> columns;
  private final List<Piece> pieces = new ArrayList<>();
  private long readerBytes;

  private record Piece(Segment segment, int from, int to) {}

  SegmentScan(StoredTable table, List<Integer> columns, List<ColumnRange> ranges) {
    this.table = table;
    this.columns = List.copyOf(columns);
    for (Segment segment : table.segments()) {
      if (segment.mayMatch(ranges)) {
        for (int from = 0; from < segment.rows(); from += PIECE_ROWS) {
          pieces.add(new Piece(segment, from, Math.min(from + PIECE_ROWS, segment.rows())));
        }
        long bytes = 0;
        for (int column : columns) {
          bytes += segment.columns().get(column).memoryBytes();
        }
        readerBytes = Math.max(readerBytes, bytes);
      }
    }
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
    return new Reader();
  }

  @Override
  public void close() {
    table.release();
  }

  private final class Reader implements ScanReader {
    private final @Nullable Vector[] pinned = new Vector[columns.size()];
    private List<StoredColumn> stored = List.of();
    private int position;
    private int next;
    private int end;

    @Override
    public void open(int index) {
      close();
      Piece piece = pieces.get(index);
      stored = piece.segment().columns();
      next = piece.from();
      end = piece.to();
    }

    @Override
    public int advance() {
      if (next == end) {
        close();
        return -1;
      }
      position = next;
      next = Math.min(end, next + Batch.CAPACITY);
      return next - position;
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      Vector whole = pinned[index];
      if (whole == null) {
        whole = requireNonNull(stored.get(columns.get(index)).pin());
        pinned[index] = whole;
      }
      return whole.slice(position);
    }

    @Override
    public void close() {
      for (int i = 0; i < pinned.length; i++) {
        if (pinned[i] != null) {
          pinned[i] = null;
          stored.get(columns.get(i)).unpin();
        }
      }
    }
  }
}
