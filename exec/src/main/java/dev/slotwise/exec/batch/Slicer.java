package dev.slotwise.exec.batch;

/** Hands out a batch in parts, so that copying or computing long strings takes bounded memory. */
public final class Slicer {
  private static final int SHORT = 32;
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
    long bytes = 0;
    for (Vector vector : batch.columns()) {
      if (vector.type().kind().isView()) {
        bytes += stringBytes(vector, batch.positions(), taken, rows);
      }
    }
    return bytes;
  }

  /** The total length of some views; for a small dictionary of short ones, a bound on it. */
  public static long stringBytes(Vector vector, int[] positions, int from, int count) {
    if (vector.form() == Vector.Form.DICTIONARY && vector.dictionary().size() <= count / 4) {
      int longest = 0;
      for (int code = 0; code < vector.dictionary().size(); code++) {
        longest = Math.max(longest, Views.length(vector.dictionary().entries().address(code)));
      }
      if (longest <= SHORT) {
        return (long) longest * count;
      }
    }
    long bytes = 0;
    if (vector.form() == Vector.Form.FLAT && !vector.mayHaveNulls()) {
      for (int i = from; i < from + count; i++) {
        bytes += Views.length(vector.values() + (long) positions[i] * Views.WIDTH);
      }
    } else {
      for (int i = from; i < from + count; i++) {
        bytes += vector.isNull(positions[i]) ? 0 : Views.length(vector.address(positions[i]));
      }
    }
    return bytes;
  }
}
