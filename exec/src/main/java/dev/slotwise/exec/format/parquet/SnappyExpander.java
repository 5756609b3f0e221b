package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Buffer;

/** Reads and decompresses a Snappy page in stretches. */
final class SnappyExpander implements Expander {
  private static final int READ_BYTES = 64 << 10;

  /** More than the longest element that is not decoded in parts. */
  private static final int MARGIN = 16;

  private final OpenFile file;
  private final long end;
  private final Buffer stored;
  private final Snappy snappy = new Snappy();
  private long next;
  private long left;

  SnappyExpander(OpenFile file, long start, long end, int size, Buffer stored) {
    this.file = file;
    this.next = start;
    this.end = end;
    this.stored = stored;
    this.left = size;
    read();
    snappy.readSize(size);
  }

  /** Reads on from the first byte that is not decoded. */
  private void read() {
    next -= snappy.inputLeft();
    int length = (int) Math.min(READ_BYTES, end - next);
    long address = stored.reserve(READ_BYTES);
    file.read(next, stored.window(0, length));
    next += length;
    snappy.setInput(address, length);
  }

  @Override
  public long expand(long history, long output, long stop) {
    snappy.setOutput(history, output, output + left);
    long reached = snappy.decode(next < end ? MARGIN : 0, stop);
    while (reached < stop && next < end) {
      read();
      reached = snappy.decode(next < end ? MARGIN : 0, stop);
    }
    left -= reached - output;
    if (reached < stop || left < 0 || snappy.inputLeft() < 0) {
      throw Snappy.malformed();
    }
    return reached;
  }
}
