package dev.slotwise.exec.store;

import dev.slotwise.exec.error.QueryException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * Rows to delete from a table and rows to add to it. It can be applied to any later snapshot that
 * still has the rows to delete, wherever merges have put them.
 */
public final class RowEdit {
  private final Map<Segment, RoaringBitmap> deleted;
  private final List<Slice> added;
  private final Map<Integer, DistinctSketch> sketches;

  /** The sketches, by column id, have seen at least the values of {@code added}. */
  RowEdit(
      Map<Segment, RoaringBitmap> deleted,
      List<Slice> added,
      Map<Integer, DistinctSketch> sketches) {
    this.deleted = deleted;
    this.added = added;
    this.sketches = sketches;
  }

  /** Deletes every row that a snapshot has. */
  public static RowEdit deletingAll(StoredTable table) {
    Map<Segment, RoaringBitmap> deleted = new HashMap<>();
    table.slices().forEach(slice -> deleted.put(slice.segment(), slice.live()));
    return new RowEdit(deleted, List.of(), Map.of());
  }

  /** What made one snapshot of another, if none of the earlier one's segments was merged. */
  public static RowEdit between(StoredTable before, StoredTable after) {
    Map<Segment, Slice> old = before.slicesBySegment();
    Map<Segment, RoaringBitmap> deleted = new HashMap<>();
    List<Slice> added = new ArrayList<>();
    for (Slice slice : after.slices()) {
      Slice was = old.remove(slice.segment());
      if (was == null) {
        added.add(slice);
      } else if (was.liveRows() != slice.liveRows()) {
        deleted.put(slice.segment(), RoaringBitmap.andNot(slice.deleted(), was.deleted()));
      }
    }
    old.forEach((segment, slice) -> deleted.put(segment, slice.live()));
    return new RowEdit(deleted, added, added.isEmpty() ? Map.of() : after.sketches());
  }

  /**
   * The table with the edit made.
   *
   * @throws QueryException with 40001 if a row to delete is gone
   */
  public StoredTable applyTo(StoredTable table) {
    if (deleted.isEmpty() && added.isEmpty()) {
      return table;
    }
    List<Slice> slices = deleted.isEmpty() ? new ArrayList<>(table.slices()) : survivors(table);
    Map<Integer, DistinctSketch> joined = new HashMap<>();
    for (TableColumn column : table.columns()) {
      DistinctSketch old = slices.isEmpty() ? null : table.sketches().get(column.id());
      DistinctSketch sketch = DistinctSketch.union(old, sketches.get(column.id()));
      if (sketch != null) {
        joined.put(column.id(), sketch);
      }
    }
    slices.addAll(added);
    return new StoredTable(table.space(), table.layout(), slices, joined);
  }

  private List<Slice> survivors(StoredTable table) {
    Map<Segment, Slice> slices = table.slicesBySegment();
    deleted.forEach((segment, rows) -> delete(slices, segment, rows, table));
    List<Slice> left = new ArrayList<>(slices.values());
    left.removeIf(slice -> slice.liveRows() == 0);
    return left;
  }

  private static void delete(
      Map<Segment, Slice> slices, Segment segment, RoaringBitmap rows, StoredTable table) {
    Segment holder = segment;
    RoaringBitmap positions = rows;
    Slice slice = slices.get(holder);
    while (slice == null) {
      Successor next = holder.successor();
      if (next == null || RoaringBitmap.intersects(positions, next.left())) {
        throw conflict(table);
      }
      positions = next.follow(positions);
      holder = next.segment();
      slice = slices.get(holder);
    }
    if (RoaringBitmap.intersects(positions, slice.deleted())) {
      throw conflict(table);
    }
    slices.put(holder, slice.without(positions));
  }

  private static QueryException conflict(StoredTable table) {
    return QueryException.conflict("updated or deleted some of the same rows of " + table.name());
  }
}
