package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Reads pieces of segments in place. A column is pinned from its first use in a piece. */
final class SegmentReader implements ScanReader {
  private final List<SegmentScan.Piece> pieces;
  private final List<@Nullable TableColumn> columns;
  private final @Nullable StoredColumn[] pinned;
  private final @Nullable Vector[] vectors;
  private final Arena constants;
  private final Buffer ids;
  private @Nullable LiveRows live;
  private SegmentScan.@Nullable Piece piece;
  private int position;
  private int next;
  private int end;

  /** A null among the columns stands for the row id. */
  SegmentReader(
      List<SegmentScan.Piece> pieces, List<@Nullable TableColumn> columns, MemoryAccount account) {
    this.pieces = pieces;
    this.columns = columns;
    this.pinned = new StoredColumn[columns.size()];
    this.vectors = new Vector[columns.size()];
    this.constants = new Arena(account);
    this.ids = new Buffer(account);
  }

  @Override
  public void open(int index) {
    leavePiece();
    piece = pieces.get(index);
    next = piece.from();
    end = piece.to();
  }

  @Override
  public int advance() {
    if (next == end) {
      leavePiece();
      return -1;
    }
    position = next;
    next = Math.min(end, next + Batch.CAPACITY);
    return next - position;
  }

  @Override
  public Batch present(Batch all) {
    RoaringBitmap deleted = requireNonNull(piece).slice().deleted();
    if (deleted.isEmpty()) {
      return all;
    }
    if (live == null) {
      live = new LiveRows();
    }
    return live.select(all, position, deleted);
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    Vector whole = vectors[index];
    if (whole == null) {
      TableColumn column = columns.get(index);
      if (column == null) {
        return rowIds();
      }
      whole = pin(index, column);
      vectors[index] = whole;
    }
    return whole.slice(position);
  }

  private Vector pin(int index, TableColumn column) {
    StoredColumn stored = requireNonNull(piece).slice().segment().column(column);
    if (stored == null) {
      return Values.constant(column.type(), column.initial(), constants);
    }
    Vector vector = requireNonNull(stored.pin(column.type()));
    pinned[index] = stored;
    return vector;
  }

  private Vector rowIds() {
    long first = RowIdTable.id(requireNonNull(piece).index(), position);
    long address = ids.reserve(8L * Batch.CAPACITY);
    for (int i = 0; i < next - position; i++) {
      OffHeap.putLong(address + 8L * i, first + i);
    }
    return Vector.flat(Type.INT64, 8, address, 0);
  }

  private void leavePiece() {
    for (int i = 0; i < pinned.length; i++) {
      StoredColumn column = pinned[i];
      pinned[i] = null;
      vectors[i] = null;
      if (column != null) {
        column.unpin();
      }
    }
    constants.reset();
  }

  @Override
  public void close() {
    leavePiece();
    constants.close();
    ids.close();
  }
}
