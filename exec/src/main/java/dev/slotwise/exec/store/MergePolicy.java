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

  private static final int FEWEST_DELETED = 1024;
  private static final long FEWEST_DELETED_BYTES = 256 << 10;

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
