package dev.slotwise.exec.batch;

/** Hands out a batch in parts, so that copying or computing long strings takes bounded memory. */
public final class Slicer {
  private static final int MOST_ENTRIES_MEASURED = 1 << 17;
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
    for (long size = stringBytes(rows, bytes);
        size > bytes && rows > 1;
        size = stringBytes(rows, bytes)) {
      rows = (int) Math.max(1, Math.min(rows / 2, rows * bytes / size));
    }
    return nextRows(rows);
  }

  /** The strings' bytes, or a bound on them if that is within {@code enough}. */
  private long stringBytes(int rows, long enough) {
    long bound = 0;
    long bytes = 0;
    for (Vector vector : batch.columns()) {
      if (hasLongest(vector)) {
        bound += (long) rows * vector.dictionary().longest();
      } else if (vector.type().kind().isView()) {
        bytes += bytesOf(vector, rows);
      }
    }
    if (bound + bytes <= enough) {
      return bound + bytes;
    }
    for (Vector vector : batch.columns()) {
      bytes += hasLongest(vector) ? bytesOf(vector, rows) : 0;
    }
    return bytes;
  }

  private static boolean hasLongest(Vector vector) {
    return vector.form() == Vector.Form.DICTIONARY
        && vector.type().kind().isView()
        && vector.dictionary().size() <= MOST_ENTRIES_MEASURED;
  }

  private long bytesOf(Vector vector, int rows) {
    return exactBytes(vector, batch.positions(), taken, rows);
  }

  /** The total length of some views; for a dictionary of short ones, a bound on it. */
  public static long stringBytes(Vector vector, int[] positions, int from, int count) {
    return hasLongest(vector) && vector.dictionary().longest() <= SHORT
        ? (long) count * vector.dictionary().longest()
        : exactBytes(vector, positions, from, count);
  }

  private static long exactBytes(Vector vector, int[] selected, int from, int count) {
    long views = vector.values();
    long validity = vector.validity();
    long bytes = 0;
    if (vector.form() != Vector.Form.FLAT) {
      for (int i = from; i < from + count; i++) {
        bytes += vector.isNull(selected[i]) ? 0 : Views.length(vector.address(selected[i]));
      }
    } else if (validity == 0) {
      for (int i = from; i < from + count; i++) {
        bytes += Views.length(views + 16L * selected[i]);
      }
    } else {
      for (int i = from; i < from + count; i++) {
        bytes += Views.length(views + 16L * selected[i]) & -Validity.bit(validity, selected[i]);
      }
    }
    return bytes;
  }
}
