package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.memory.OffHeap;

/** Encodes levels and codes, held as shorts, in a mix of repeated and bit-packed runs. */
final class HybridEncoder {
  /** Shorter runs save little, and cost the reader a header each. */
  private static final int SHORTEST_RUN = 32;

  private static final int HEADER_BYTES = 8;

  private HybridEncoder() {}

  /** The bits of values up to {@code largest}; at least one. */
  static int widthOf(int largest) {
    return 32 - Integer.numberOfLeadingZeros(largest | 1);
  }

  static void encode(Pile shorts, int width, Pile out) {
    int count = padToGroup(shorts);
    long values = shorts.address();
    long at =
        out.room(
            ((long) count / 8 + 1) * width + ((long) count / SHORTEST_RUN + 1) * 2 * HEADER_BYTES);
    int packedFrom = 0;
    for (int i = 0; i + SHORTEST_RUN <= count; ) {
      int run = runLength(values + 2L * i, count - i);
      if (run < SHORTEST_RUN) {
        i += 8;
      } else {
        at = packedRun(values + 2L * packedFrom, i - packedFrom, width, at);
        at = repeatedRun(OffHeap.getShort(values + 2L * i), run, width, at);
        i += run;
        packedFrom = i;
      }
    }
    out.endAt(packedRun(values + 2L * packedFrom, count - packedFrom, width, at));
  }

  static void encodeRepeated(int value, int count, int width, Pile out) {
    out.endAt(repeatedRun((short) value, count, width, out.room(HEADER_BYTES)));
  }

  /** Packs zeros and ones with no header, as PLAIN stores booleans. */
  static void encodeBits(Pile shorts, Pile out) {
    int groups = (padToGroup(shorts) + 7) / 8;
    out.endAt(pack(shorts.address(), groups, 1, out.room(groups)));
  }

  /** Puts zeros after the values, since packing takes them in eights, and returns their number. */
  private static int padToGroup(Pile shorts) {
    OffHeap.fill(shorts.room(16), 16, (byte) 0);
    return (int) (shorts.size() / 2);
  }

  private static int runLength(long values, int most) {
    short first = OffHeap.getShort(values);
    long four = (first & 0xFFFFL) * 0x0001_0001_0001_0001L;
    int run = 0;
    while (run + 4 <= most && OffHeap.getLong(values + 2L * run) == four) {
      run += 4;
    }
    while (run >= SHORTEST_RUN && run < most && OffHeap.getShort(values + 2L * run) == first) {
      run++;
    }
    return run;
  }

  private static long repeatedRun(short value, int count, int width, long out) {
    long at = varint(2L * count, out);
    OffHeap.putShort(at, value);
    return at + (width + 7) / 8;
  }

  private static long packedRun(long values, int count, int width, long out) {
    int groups = (count + 7) / 8;
    return groups == 0 ? out : pack(values, groups, width, varint(2L * groups + 1, out));
  }

  /** Eight values fill {@code width} whole bytes, and four of them fit in a word. */
  private static long pack(long values, int groups, int width, long out) {
    int half = width >>> 1;
    int odd = (width & 1) * 4;
    long at = out;
    for (int group = 0; group < groups; group++, at += width) {
      long low = squeeze(OffHeap.getLong(values + 16L * group), width);
      long high = squeeze(OffHeap.getLong(values + 16L * group + 8), width);
      OffHeap.putLong(at, low);
      OffHeap.putLong(at + half, odd == 0 ? high : high << odd | low >>> (8 * half));
    }
    return at;
  }

  private static long squeeze(long four, int width) {
    long pairs = (four & 0x0000_FFFF_0000_FFFFL) | (four >>> 16 & 0x0000_FFFF_0000_FFFFL) << width;
    return (pairs & 0xFFFF_FFFFL) | pairs >>> 32 << (2 * width);
  }

  private static long varint(long value, long out) {
    long at = out;
    long left = value;
    for (; left >= 0x80; left >>>= 7) {
      OffHeap.putByte(at++, (byte) (left | 0x80));
    }
    OffHeap.putByte(at, (byte) left);
    return at + 1;
  }
}
