package dev.slotwise.exec.store;

import java.util.List;

/**
 * Chooses adjacent slices to be made into one segment. None of them may be much larger than the
 * others together, so a row is copied a logarithmic number of times, unless a quarter of what is
 * copied is deleted.
 */
record MergePolicy(int mostRows, long mostBytes) {
  /** Fewer small segments than this are cheaper to read than to merge. */
  private static final int FAN_IN = 8;

  private static final int SMALL_ROWS = 32 << 10;
  private static final long SMALL_BYTES = 4 << 20;
  private static final int FEWEST_DELETED = 1024;
  private static final long FEWEST_DELETED_BYTES = 256 << 10;

  /** Makes segments as large as a load does. */
  static MergePolicy full(TableStore store) {
    return new MergePolicy(Segment.MOST_ROWS, store.segmentBytes());
  }

  /** Makes segments that are small enough to be merged or filed in one step. */
  static MergePolicy small(TableStore store) {
    return new MergePolicy(SMALL_ROWS, Math.min(SMALL_BYTES, store.segmentBytes()));
  }

  /** Whether enough segments like this one are sure to be merged. */
  boolean isTiny(Segment segment) {
    return FAN_IN * segment.rows() <= mostRows && FAN_IN * segment.fullBytes() <= mostBytes;
  }

  /** The first run that is worth merging; empty if there is none. */
  List<Slice> choose(List<Slice> slices) {
    for (int first = 0; first < slices.size(); first++) {
      int end = endOfRun(slices, first);
      if (end > first) {
        return slices.subList(first, end);
      }
    }
    return List.of();
  }

  private int endOfRun(List<Slice> slices, int first) {
    boolean wasteful = isWasteful(slices.get(first));
    int best = first;
    int largest = 0;
    int rows = 0;
    long bytes = 0;
    for (int end = first + 1; end <= slices.size(); end++) {
      Slice slice = slices.get(end - 1);
      wasteful &= isWasteful(slice);
      largest = Math.max(largest, slice.liveRows());
      rows += slice.liveRows();
      bytes += slice.liveBytes();
      if (rows > mostRows || bytes > mostBytes) {
        break;
      }
      int fewest = 2 * rows > mostRows || 2 * bytes > mostBytes ? 3 : FAN_IN;
      if (wasteful || (end - first >= fewest && 2 * largest <= rows)) {
        best = end;
      }
    }
    return best;
  }

  private static boolean isWasteful(Slice slice) {
    Segment segment = slice.segment();
    int deleted = segment.rows() - slice.liveRows();
    return 4 * deleted >= segment.rows()
        && (deleted >= FEWEST_DELETED
            || segment.fullBytes() - slice.liveBytes() >= FEWEST_DELETED_BYTES);
  }
}
