package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;

/** Decodes the mix of repeated and bit-packed runs that holds levels, codes and booleans. */
final class HybridDecoder {
  private static final int BITS_PER_STEP = 56;

  private final Bytes in;
  private final int width;
  private final long mask;

  /** The values left in the current run. */
  private int left;

  private boolean packed;
  private int repeated;

  /** A packed run's next value starts {@code bit} bits after {@code run}. */
  private long run;

  private long bit;

  HybridDecoder(Bytes in, int width) {
    if (width > 32) {
      throw FileFault.damaged("a page has codes of " + width + " bits");
    }
    this.in = in;
    this.width = width;
    this.mask = (1L << width) - 1;
  }

  /** A decoder of bare bits, least significant first. */
  static HybridDecoder ofBits(Bytes in) {
    HybridDecoder decoder = new HybridDecoder(in, 1);
    decoder.startPacked(in.remaining());
    return decoder;
  }

  /** A decoder of the old packing, which puts the most significant bit first. It rewrites them. */
  static HybridDecoder ofHighBitsFirst(Bytes in, int width) {
    // Eight values of up to eight bits fill whole bytes, and at most a word.
    for (long at = in.position(); at < in.end(); at += width) {
      long group = Long.reverseBytes(OffHeap.getLong(at));
      long turned = 0;
      for (int i = 0; i < 8; i++) {
        turned |= group << (i * width) >>> (64 - width) << (i * width);
      }
      for (int i = 0; i < width && at + i < in.end(); i++) {
        OffHeap.putByte(at + i, (byte) (turned >>> (8 * i)));
      }
    }
    HybridDecoder decoder = new HybridDecoder(in, width);
    decoder.startPacked(in.remaining());
    return decoder;
  }

  /** No value is above this. */
  long largest() {
    return mask;
  }

  private void nextRun() {
    while (left == 0) {
      long header = in.varint();
      long count = Math.min(header >>> 1, Integer.MAX_VALUE);
      if ((header & 1) == 0) {
        long value = OffHeap.getLong(in.take((width + 7) >>> 3)) & (1L << ((width + 7) & -8)) - 1;
        if (value > mask) {
          throw FileFault.damaged("a run repeats a value wider than its page allows");
        }
        startRepeated((int) value, count);
      } else if (width == 0) {
        startRepeated(0, 8 * count);
      } else {
        // Some writers leave out the padding of the last run.
        startPacked(Math.min(count * width, in.remaining()));
      }
    }
  }

  private void startRepeated(int value, long count) {
    packed = false;
    repeated = value;
    left = (int) Math.min(count, Integer.MAX_VALUE);
  }

  private void startPacked(long bytes) {
    packed = true;
    run = in.take(bytes);
    bit = 0;
    left = (int) Math.min(8 * bytes / width, Integer.MAX_VALUE);
  }

  /** How many of the next {@code wanted} values lie in one run; at least one. */
  private int available(int wanted) {
    if (left == 0) {
      nextRun();
    }
    return Math.min(left, wanted);
  }

  private void consume(int count) {
    left -= count;
    bit += (long) count * width;
  }

  void skip(int count) {
    for (int done = 0; done < count; ) {
      int step = available(count - done);
      consume(step);
      done += step;
    }
  }

  void read(int[] out, int count) {
    for (int done = 0; done < count; ) {
      int step = available(count - done);
      if (packed) {
        unpack(out, done, done + step);
      } else {
        Arrays.fill(out, done, done + step, repeated);
      }
      consume(step);
      done += step;
    }
  }

  /** Passes {@code count} values and sets {@code out[i]} to the one at {@code selection[i]}. */
  void readSelected(int[] out, int count, int[] selection, int selected) {
    int next = 0;
    for (int done = 0; done < count; ) {
      int step = available(count - done);
      int limit = done + step;
      if (packed) {
        long origin = bit - (long) done * width;
        for (; next < selected && selection[next] < limit; next++) {
          out[next] = valueAt(origin + (long) selection[next] * width);
        }
      } else {
        for (; next < selected && selection[next] < limit; next++) {
          out[next] = repeated;
        }
      }
      consume(step);
      done = limit;
    }
  }

  private int valueAt(long position) {
    return (int) (OffHeap.getLong(run + (position >>> 3)) >>> (position & 7) & mask);
  }

  private void unpack(int[] out, int from, int to) {
    int i = from;
    long position = bit;
    for (; i < to && (position & 7) != 0; i++, position += width) {
      out[i] = valueAt(position);
    }
    if (width <= 16) {
      int groups = (to - i) >>> 3;
      unpackGroups(run + (position >>> 3), width, out, i, groups);
      i += 8 * groups;
      position += 8L * groups * width;
    }
    for (; i < to; i++, position += width) {
      out[i] = valueAt(position);
    }
  }

  /** Eight values fill {@code width} whole bytes, and four of them fit in a word. */
  private static void unpackGroups(long address, int width, int[] out, int from, int groups) {
    int mask = (1 << width) - 1;
    int half = width >>> 1;
    int odd = (width & 1) * 4;
    long at = address;
    for (int i = from, end = from + 8 * groups; i < end; i += 8, at += width) {
      long low = OffHeap.getLong(at);
      long high = OffHeap.getLong(at + half) >>> odd;
      out[i] = (int) low & mask;
      out[i + 1] = (int) (low >>>= width) & mask;
      out[i + 2] = (int) (low >>>= width) & mask;
      out[i + 3] = (int) (low >>> width) & mask;
      out[i + 4] = (int) high & mask;
      out[i + 5] = (int) (high >>>= width) & mask;
      out[i + 6] = (int) (high >>>= width) & mask;
      out[i + 7] = (int) (high >>> width) & mask;
    }
  }

  /** Passes the next {@code count} one-bit values if they lie in one run of ones. */
  boolean skipIfOnes(int count) {
    if (available(count) < count || packed || repeated != 1) {
      return false;
    }
    consume(count);
    return true;
  }

  /**
   * Passes {@code count} one-bit values and returns how many are ones. They are also written to
   * {@code bitmap}, unless that is 0.
   */
  int readBits(long bitmap, int count) {
    if (bitmap != 0) {
      OffHeap.fill(bitmap, Validity.bytes(count), (byte) 0);
    }
    int ones = 0;
    for (int done = 0; done < count; ) {
      int step = Math.min(available(count - done), BITS_PER_STEP);
      long word = packed ? OffHeap.getLong(run + (bit >>> 3)) >>> (bit & 7) : -repeated;
      word &= (1L << step) - 1;
      ones += Long.bitCount(word);
      if (bitmap != 0) {
        long at = bitmap + (done >>> 3);
        OffHeap.putLong(at, (OffHeap.getByte(at) & 0xFFL) | word << (done & 7));
      }
      consume(step);
      done += step;
    }
    return ones;
  }
}
