package dev.slotwise.exec.store;

import org.roaringbitmap.RoaringBitmap;

/** A segment as one snapshot has it. The positions that are deleted must not be changed. */
public record Slice(Segment segment, RoaringBitmap deleted) {
  static Slice whole(Segment segment) {
    return new Slice(segment, new RoaringBitmap());
  }

  public int liveRows() {
    return segment.rows() - deleted.getCardinality();
  }

  /** About the size of the rows that are left, at their types' full widths. */
  long liveBytes() {
    return segment.fullBytes() * liveRows() / segment.rows();
  }

  /** The positions that are not deleted. */
  RoaringBitmap live() {
    return RoaringBitmap.flip(deleted, 0L, segment.rows());
  }

  Slice without(RoaringBitmap rows) {
    RoaringBitmap all = RoaringBitmap.or(deleted, rows);
    all.runOptimize();
    return new Slice(segment, all);
  }
}
