package dev.slotwise.exec.store;

import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table at one moment. Changing it gives another snapshot, which has no claim on its segments
 * until it is first retained, and so needs no cleaning up if it is never used. After that the rows
 * last until the last reference is released. The name, columns and statistics need no reference.
 *
 * <p>Snapshots are equal if they differ only by merges. A plan or a cached result of one is then
 * right for the other, though their row ids differ.
 */
public final class StoredTable implements Table {
  /** The name of the last field of {@link #withRowIds}. */
  public static final String ROW_ID = "$row_id";

  private static final int RELEASED = -1;

  private final TableSpace space;
  private final TableLayout layout;
  private final List<Field> fields;
  private final List<Slice> slices;
  private final Map<Integer, DistinctSketch> sketches;
  private final Object version;
  private final long rows;
  private int references;
  private volatile @Nullable TableStatistics statistics;

  StoredTable(
      TableSpace space,
      TableLayout layout,
      List<Slice> slices,
      Map<Integer, DistinctSketch> sketches) {
    this(space, layout, slices, sketches, new Object());
  }

  private StoredTable(
      TableSpace space,
      TableLayout layout,
      List<Slice> slices,
      Map<Integer, DistinctSketch> sketches,
      Object version) {
    this.space = space;
    this.layout = layout;
    this.fields = TableColumn.fields(layout.columns());
    this.slices = List.copyOf(slices);
    this.sketches = sketches;
    this.version = version;
    this.rows = slices.stream().mapToLong(Slice::liveRows).sum();
  }

  /** The same in all snapshots of one table, whatever its name becomes. */
  public long id() {
    return space.id;
  }

  @Override
  public String name() {
    return layout.name();
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  public List<TableColumn> columns() {
    return layout.columns();
  }

  public TableLayout layout() {
    return layout;
  }

  public List<Slice> slices() {
    return slices;
  }

  /** By column id. They have also seen values that were deleted since. */
  public Map<Integer, DistinctSketch> sketches() {
    return sketches;
  }

  public long rows() {
    return rows;
  }

  @Override
  public TableStatistics statistics() {
    TableStatistics known = statistics;
    if (known == null) {
      known = new TableStatistics(rows, true, columns().stream().map(this::measure).toList());
      statistics = known;
    }
    return known;
  }

  private ColumnStatistics measure(TableColumn column) {
    ColumnSummary all = ColumnSummary.EMPTY;
    long stored = 0;
    for (Slice slice : slices) {
      all = all.plus(slice.segment().summary(column));
      stored += slice.segment().rows();
    }
    double left = (double) rows / Math.max(1, stored);
    long nulls = Math.min(rows, (long) Math.ceil(all.nulls() * left));
    DistinctSketch sketch = sketches.get(column.id());
    long seen = (sketch == null ? 0 : sketch.estimate()) + (column.initial() == null ? 0 : 1);
    return new ColumnStatistics(
        all.min(), all.max(), nulls, Math.min(seen, rows - nulls), Math.round(all.bytes() * left));
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    return new SegmentScan(this, columns, ranges, true);
  }

  /**
   * The same rows with one more field, of distinct INT64 values that name them to a {@link
   * RowWriter} of this very snapshot.
   */
  public Table withRowIds() {
    return new RowIdTable(this);
  }

  @Override
  public @Nullable Portable portable() {
    return space.folder == null ? null : new PortableSegments(this);
  }

  public StoredTable renamed(String name) {
    return withLayout(
        new TableLayout(name, columns(), layout.lastColumnId(), layout.description()));
  }

  public StoredTable withDescription(@Nullable String text) {
    return withLayout(new TableLayout(name(), columns(), layout.lastColumnId(), text));
  }

  /**
   * Whether the rows must be read and written again to have these columns: to convert values, or to
   * check that a column which becomes NOT NULL or shorter has no value that it cannot hold.
   */
  public boolean needsRewrite(List<TableColumn> changed) {
    if (rows == 0) {
      return false;
    }
    for (TableColumn column : changed) {
      TableColumn old =
          columns().stream().filter(each -> each.id() == column.id()).findAny().orElse(null);
      if (old == null ? !column.fits(column.initial()) : !old.fitsInPlace(column)) {
        return true;
      }
      // The bytes of such a value are the engine's own, and have no place in a folder's journal.
      Kind kind = column.type().kind();
      if (old == null && column.initial() != null && (kind.isNested() || kind == Kind.INTERVAL)) {
        return true;
      }
      if (!column.field().nullable()
          && (old == null
              ? column.initial() == null
              : old.field().nullable() && measure(old).nulls() > 0)) {
        return true;
      }
    }
    return false;
  }

  /** The same segments under other columns, which must not {@linkplain #needsRewrite need more}. */
  public StoredTable withColumns(List<TableColumn> changed) {
    // With no rows a type may change freely, and what is known under the old id would not fit it.
    List<TableColumn> columns =
        rows > 0
            ? changed
            : changed.stream().map(each -> each.withId(TableColumn.NEW).withInitial(null)).toList();
    return withLayout(layout.with(columns));
  }

  /** The same rows under a layout that was derived from this one's. */
  public StoredTable withLayout(TableLayout changed) {
    return changed.equals(layout) ? this : new StoredTable(space, changed, slices, sketches);
  }

  /** Gives a file to each segment of a durable table that a transaction left without one. */
  public void fileSegments() {
    for (Slice slice : slices) {
      if (space.folder != null && slice.segment().file() == null) {
        SegmentFiling.run(slice.segment(), space);
      }
    }
  }

  /** The same rows in other segments. */
  StoredTable rearranged(List<Slice> merged) {
    return new StoredTable(space, layout, merged, sketches, version);
  }

  /** Adds a reference. For the first one, something else must still hold the segments. */
  public synchronized void retain() {
    if (references == RELEASED) {
      throw new IllegalStateException("the snapshot of " + name() + " has been released");
    }
    if (references++ == 0) {
      slices.forEach(slice -> slice.segment().retain());
    }
  }

  public void release() {
    synchronized (this) {
      assert references > 0 : name() + " was released more often than it was retained";
      if (--references > 0) {
        return;
      }
      references = RELEASED;
    }
    slices.forEach(slice -> slice.segment().release());
  }

  TableSpace space() {
    return space;
  }

  /** A new map, in the order of the table. */
  Map<Segment, Slice> slicesBySegment() {
    Map<Segment, Slice> all = new LinkedHashMap<>();
    slices.forEach(slice -> all.put(slice.segment(), slice));
    return all;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StoredTable that && version.equals(that.version);
  }

  @Override
  public int hashCode() {
    return version.hashCode();
  }
}
