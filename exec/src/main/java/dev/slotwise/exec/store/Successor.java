package dev.slotwise.exec.store;

import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Where a merge has put the rows of a segment.
 *
 * @param offset the position in {@code segment} of the first row that was taken
 * @param left the rows that were not taken, since they had been deleted
 */
record Successor(Segment segment, int offset, RoaringBitmap left) {
  /** The new positions of some rows, without those that were left behind. */
  RoaringBitmap follow(RoaringBitmap rows) {
    RoaringBitmap moved = new RoaringBitmap();
    PeekableIntIterator taken = RoaringBitmap.andNot(rows, left).getIntIterator();
    PeekableIntIterator gaps = left.getIntIterator();
    int shift = offset;
    while (taken.hasNext()) {
      int row = taken.next();
      for (; gaps.hasNext() && gaps.peekNext() < row; gaps.next()) {
        shift--;
      }
      moved.add(row + shift);
    }
    return moved;
  }
}
