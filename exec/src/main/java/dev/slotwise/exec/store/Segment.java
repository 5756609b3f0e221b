package dev.slotwise.exec.store;

import dev.slotwise.exec.table.ColumnRange;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Consecutive rows of a table, shared by the snapshots that hold a reference to it. */
final class Segment {
  static final int MOST_ROWS = 128 << 10;

  private final int rows;
  private final List<StoredColumn> columns;
  private final AtomicInteger references = new AtomicInteger(1);

  Segment(int rows, List<StoredColumn> columns) {
    this.rows = rows;
    this.columns = List.copyOf(columns);
  }

  int rows() {
    return rows;
  }

  List<StoredColumn> columns() {
    return columns;
  }

  /** The size of the rows at their types' full widths. */
  long fullBytes() {
    return columns.stream().mapToLong(column -> column.summary().bytes()).sum();
  }

  boolean mayMatch(List<ColumnRange> ranges) {
    for (ColumnRange range : ranges) {
      if (!columns.get(range.column()).summary().mayMatch(range)) {
        return false;
      }
    }
    return true;
  }

  void retain() {
    references.incrementAndGet();
  }

  void release() {
    if (references.decrementAndGet() == 0) {
      columns.forEach(StoredColumn::release);
    }
  }
}
