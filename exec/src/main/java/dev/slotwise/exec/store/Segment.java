package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows that never change, shared by the snapshots that hold a reference to it. Until it
 * has a file, its columns are in memory or spilled. From then on they are a cache of the file.
 */
public final class Segment {
  static final int POSITION_BITS = 17;
  static final int MOST_ROWS = 1 << POSITION_BITS;

  private final int rows;
  private final int[] columnIds;
  private final List<ColumnSummary> summaries;
  private final AtomicReferenceArray<@Nullable StoredColumn> columns;
  private final long fullBytes;
  private final AtomicInteger references = new AtomicInteger(1);
  private List<TableColumn> layout = List.of();
  private volatile SegmentFolder.@Nullable File file;
  private volatile @Nullable Successor successor;

  private Segment(int rows, List<Integer> columnIds, List<ColumnSummary> summaries) {
    this.rows = rows;
    this.columnIds = columnIds.stream().mapToInt(id -> id).toArray();
    this.summaries = summaries;
    this.columns = new AtomicReferenceArray<>(summaries.size());
    this.fullBytes = summaries.stream().mapToLong(ColumnSummary::bytes).sum();
  }

  /** Takes over the references to the columns, and has one reference itself. */
  static Segment of(int rows, List<TableColumn> layout, List<StoredColumn> columns) {
    Segment segment =
        new Segment(
            rows,
            layout.stream().map(TableColumn::id).toList(),
            columns.stream().map(StoredColumn::summary).toList());
    segment.layout = layout;
    for (int i = 0; i < columns.size(); i++) {
      segment.columns.set(i, columns.get(i));
    }
    return segment;
  }

  /** A segment that was filed earlier. It has no reference until a snapshot is retained. */
  public static Segment inFile(
      SegmentFolder.File file, int rows, List<Integer> columnIds, List<ColumnSummary> summaries) {
    Segment segment = new Segment(rows, columnIds, summaries);
    segment.file = file;
    segment.references.set(0);
    return segment;
  }

  /** Its rows, deleted ones included. */
  public int rows() {
    return rows;
  }

  /** The ids of its columns, in the order of its file. */
  public List<Integer> columnIds() {
    return Arrays.stream(columnIds).boxed().toList();
  }

  /** In the order of {@link #columnIds}. */
  List<ColumnSummary> summaries() {
    return summaries;
  }

  public SegmentFolder.@Nullable File file() {
    return file;
  }

  /** The position of a table's column, or -1 if the column was added after these rows. */
  int indexOf(TableColumn column) {
    // Ids count from 1, so this is right unless columns were dropped or moved.
    int guess = Math.min(column.id(), columnIds.length) - 1;
    return columnIds[guess] == column.id() ? guess : Ints.indexOf(columnIds, column.id());
  }

  public ColumnSummary summary(TableColumn column) {
    int index = indexOf(column);
    return index < 0 ? ColumnSummary.ofInitial(column, rows) : summaries.get(index);
  }

  /** The column at a position, which may turn out to be lost if there is a file. */
  @Nullable StoredColumn cached(int index) {
    return columns.get(index);
  }

  /** Takes over the reference to a column that was decoded from the file. */
  void cache(int index, StoredColumn column) {
    if (!columns.compareAndSet(index, null, column)) {
      column.release();
    }
  }

  void noteLost(int index, StoredColumn column) {
    if (columns.compareAndSet(index, column, null)) {
      column.release();
    }
  }

  /** The columns that the table had when the rows were written. Only filing needs them. */
  List<TableColumn> layout() {
    return layout;
  }

  void filed(SegmentFolder.File written) {
    file = written;
    for (int i = 0; i < columns.length(); i++) {
      requireNonNull(columns.get(i)).allowLoss();
    }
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
    references.incrementAndGet();
  }

  void release() {
    if (references.decrementAndGet() > 0) {
      return;
    }
    for (int i = 0; i < columns.length(); i++) {
      StoredColumn column = columns.getAndSet(i, null);
      if (column != null) {
        column.release();
      }
    }
    SegmentFolder.File written = file;
    if (written != null) {
      written.release();
    }
  }
}
