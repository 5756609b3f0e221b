package dev.slotwise.exec.store;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.roaringbitmap.RoaringBitmap;

/** The rows of a snapshot that a statement's workers have marked. Safe across threads. */
final class Deletions {
  private final StoredTable table;
  private final Map<Integer, RoaringBitmap> bySlice = new ConcurrentHashMap<>();

  Deletions(StoredTable table) {
    this.table = table;
  }

  /** Marks rows by id, and returns whether none of them had been marked. */
  boolean add(long[] ids, int count) {
    boolean fresh = true;
    int i = 0;
    while (i < count) {
      int slice = RowIdTable.slice(ids[i]);
      RoaringBitmap marked = bySlice.computeIfAbsent(slice, unused -> new RoaringBitmap());
      synchronized (marked) {
        for (; i < count && RowIdTable.slice(ids[i]) == slice; i++) {
          fresh &= marked.checkedAdd(RowIdTable.position(ids[i]));
        }
      }
    }
    return fresh;
  }

  /** Once all workers have ended, the number of rows. */
  long count() {
    return bySlice.values().stream().mapToLong(RoaringBitmap::getCardinality).sum();
  }

  /** Once all workers have ended, the positions in each segment. */
  Map<Segment, RoaringBitmap> bySegment() {
    Map<Segment, RoaringBitmap> all = new HashMap<>();
    bySlice.forEach((slice, rows) -> all.put(table.slices().get(slice).segment(), rows));
    return all;
  }
}
