package dev.slotwise.exec.batch;

/** Hands out a batch in parts, so that copying or computing long strings takes bounded memory. */
public final class Slicer {
  private static final int[] NONE = new int[0];

  private Batch batch = Batch.EMPTY;
  private int[] positions = NONE;
  private int taken;

  public void start(Batch whole) {
    batch = whole;
    taken = 0;
  }

  public boolean hasNext() {
    return taken < batch.count();
  }

  /** The next rows, at most {@code rows} of them. */
  public Batch nextRows(int rows) {
    int count = Math.min(rows, batch.count() - taken);
    int from = taken;
    taken += count;
    if (count == batch.count()) {
      return batch;
    }
    if (positions == NONE) {
      positions = new int[Batch.CAPACITY];
    }
    System.arraycopy(batch.positions(), from, positions, 0, count);
    return batch.select(positions, count);
  }

  /** The next rows, at least one, whose strings take about {@code bytes} at most. */
  public Batch nextBytes(long bytes) {
    return next(Batch.CAPACITY, bytes);
  }

  /** The next rows, within both bounds. */
  public Batch next(int mostRows, long bytes) {
    int rows = Math.min(mostRows, batch.count() - taken);
    for (long size = stringBytes(rows); size > bytes && rows > 1; size = stringBytes(rows)) {
      rows = (int) Math.max(1, Math.min(rows / 2, rows * bytes / size));
    }
    return nextRows(rows);
  }

  private long stringBytes(int rows) {
    int[] selected = batch.positions();
    long bytes = 0;
    for (Vector vector : batch.columns()) {
      if (vector.type().kind().isView()) {
        for (int i = taken; i < taken + rows; i++) {
          bytes += vector.isNull(selected[i]) ? 0 : Views.length(vector.address(selected[i]));
        }
      }
    }
    return bytes;
  }
}
