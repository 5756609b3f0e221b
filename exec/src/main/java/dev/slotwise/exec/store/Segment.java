package dev.slotwise.exec.store;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Consecutive rows that never change, shared by the snapshots that hold a reference to it. */
public final class Segment {
  static final int POSITION_BITS = 17;
  static final int MOST_ROWS = 1 << POSITION_BITS;

  /**
   * Where a merge has put the rows.
   *
   * @param offset the position in {@code segment} of the first row that was taken
   * @param left the rows that were not taken, since they had been deleted
   */
  record Successor(Segment segment, int offset, RoaringBitmap left) {
    /** The new positions of some rows, without those that were left behind. */
    RoaringBitmap follow(RoaringBitmap rows) {
      if (left.isEmpty()) {
        return RoaringBitmap.addOffset(rows, offset);
      }
      RoaringBitmap moved = new RoaringBitmap();
      PeekableIntIterator gaps = left.getIntIterator();
      int shift = offset;
      for (PeekableIntIterator taken = RoaringBitmap.andNot(rows, left).getIntIterator();
          taken.hasNext(); ) {
        int row = taken.next();
        for (; gaps.hasNext() && gaps.peekNext() < row; gaps.next()) {
          shift--;
        }
        moved.add(row + shift);
      }
      return moved;
    }
  }

  private final int rows;
  private final int[] columnIds;
  private final List<StoredColumn> columns;
  private final long fullBytes;
  private final AtomicInteger references = new AtomicInteger(1);
  private volatile @Nullable Successor successor;

  Segment(int rows, List<TableColumn> layout, List<StoredColumn> columns) {
    this.rows = rows;
    this.columnIds = layout.stream().mapToInt(TableColumn::id).toArray();
    this.columns = List.copyOf(columns);
    this.fullBytes = columns.stream().mapToLong(column -> column.summary().bytes()).sum();
  }

  /** Its rows, deleted ones included. */
  public int rows() {
    return rows;
  }

  /** The values of a table's column, or null if the column was added after them. */
  @Nullable StoredColumn column(TableColumn column) {
    for (int i = Math.min(column.id(), columnIds.length) - 1; i >= 0; i--) {
      if (columnIds[i] == column.id()) {
        return columns.get(i);
      }
    }
    return null;
  }

  ColumnSummary summary(TableColumn column) {
    StoredColumn stored = column(column);
    return stored == null ? ColumnSummary.ofInitial(column, rows) : stored.summary();
  }

  /** The size of the rows at their types' full widths. */
  long fullBytes() {
    return fullBytes;
  }

  @Nullable Successor successor() {
    return successor;
  }

  void succeededBy(Successor next) {
    successor = next;
  }

  void retain() {
    int before = references.getAndIncrement();
    assert before > 0;
  }

  void release() {
    if (references.decrementAndGet() == 0) {
      columns.forEach(StoredColumn::release);
    }
  }
}
