package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.OffHeap;

/** Decodes DELTA_BINARY_PACKED integers. Sums wrap around, as the writer's differences did. */
final class DeltaDecoder {
  private final Bytes in;
  private final int miniblocks;
  private final int miniblockSize;
  private long unread;
  private long value;
  private boolean started;

  private long minDelta;
  private long widths;
  private int nextMiniblock;

  private int left;
  private int width;
  private long data;
  private long bit;

  DeltaDecoder(Bytes in) {
    this.in = in;
    long blockSize = in.varint();
    long count = in.varint();
    unread = in.varint();
    value = in.zigzag();
    if (blockSize <= 0
        || blockSize > Integer.MAX_VALUE
        || count <= 0
        || count > blockSize
        || blockSize % (8 * count) != 0
        || unread < 0) {
      throw FileFault.damaged("a page of deltas has an invalid header");
    }
    miniblocks = (int) count;
    miniblockSize = (int) (blockSize / count);
    nextMiniblock = miniblocks;
  }

  /** Moves {@code in} past a series of deltas, and returns a decoder of them. */
  static DeltaDecoder split(Bytes in) {
    DeltaDecoder result = new DeltaDecoder(new Bytes(in.position(), in.end()));
    DeltaDecoder walker = new DeltaDecoder(in);
    for (walker.unread--; walker.unread > 0; walker.unread -= walker.miniblockSize) {
      walker.startMiniblock();
    }
    return result;
  }

  private void startMiniblock() {
    if (nextMiniblock == miniblocks) {
      minDelta = in.zigzag();
      widths = in.take(miniblocks);
      nextMiniblock = 0;
    }
    width = OffHeap.getByte(widths + nextMiniblock++) & 0xFF;
    if (width > 64) {
      throw FileFault.damaged("a page has deltas of " + width + " bits");
    }
    left = miniblockSize;
    bit = 0;
    // The last miniblock of a page may lack its padding.
    long needed = (Math.min(unread, miniblockSize) * width + 7) >>> 3;
    data = in.take(Math.max(needed, Math.min(in.remaining(), miniblockSize / 8L * width)));
  }

  /** Writes the next values as integers of 4 or 8 bytes. */
  void read(long out, int outWidth, int count) {
    if (count > unread) {
      throw FileFault.damaged("a page has fewer values than it declares");
    }
    int done = 0;
    if (!started && count > 0) {
      started = true;
      OffHeap.putLong(out, value);
      unread--;
      done++;
    }
    while (done < count) {
      if (left == 0) {
        startMiniblock();
      }
      int step = Math.min(left, count - done);
      accumulate(out + (long) done * outWidth, outWidth, step);
      left -= step;
      unread -= step;
      done += step;
    }
  }

  /** Always stores 8 bytes; where 4 are wanted the next value, or the padding, takes the rest. */
  private void accumulate(long out, int outWidth, int count) {
    long mask = width == 0 ? 0 : -1L >>> (64 - width);
    long sum = value;
    long position = bit;
    for (int i = 0; i < count; i++, position += width) {
      long at = data + (position >>> 3);
      int shift = (int) position & 7;
      long delta = OffHeap.getLong(at) >>> shift;
      if (width > 56) {
        delta |= OffHeap.getLong(at + 8) << 1 << (63 - shift);
      }
      sum += minDelta + (delta & mask);
      OffHeap.putLong(out + (long) i * outWidth, sum);
    }
    value = sum;
    bit = position;
  }
}
