package dev.slotwise.exec.shuffle;

/** The measured size of a shuffle. It changes only while the shuffle is being written. */
public final class Sizes {
  private final long[] starts;
  private final long[] stringBytes;
  private final long[] nulls;
  private final int[] widths;

  Sizes(int columns, int partitions) {
    this.starts = new long[partitions + 1];
    this.stringBytes = new long[partitions];
    this.nulls = new long[columns];
    this.widths = new int[columns];
  }

  void add(Chunk chunk, long[] chunkStringBytes) {
    for (int partition = 0; partition < stringBytes.length; partition++) {
      starts[partition + 1] += chunk.starts[partition + 1];
      stringBytes[partition] += chunkStringBytes[partition];
    }
    for (int column = 0; column < nulls.length; column++) {
      nulls[column] += chunk.nullCount(column);
      widths[column] = Math.max(widths[column], chunk.columns[column].width());
    }
  }

  public int partitions() {
    return stringBytes.length;
  }

  public long rows() {
    return starts[partitions()];
  }

  public long rows(int partition) {
    return starts[partition + 1] - starts[partition];
  }

  /** A width that holds all of a column's values; 0 if there are no rows. */
  public int width(int column) {
    return widths[column];
  }

  public long nullCount(int column) {
    return nulls[column];
  }

  /** The number of a partition's first row, when all rows are counted partition by partition. */
  long start(int partition) {
    return starts[partition];
  }

  /** The partition that holds a row; for the end, the number of partitions. */
  int partitionOf(long row) {
    int low = 0;
    for (int step = partitions(); step > 0; step >>= 1) {
      if (low + step <= partitions() && starts[low + step] <= row) {
        low += step;
      }
    }
    return low;
  }

  /** The bytes that some partitions take when loaded into flat columns. */
  long bytes(int from, int to) {
    long bytes = 0;
    for (int width : widths) {
      bytes += width * (starts[to] - starts[from]);
    }
    for (int partition = from; partition < to; partition++) {
      bytes += stringBytes[partition];
    }
    return bytes;
  }
}
