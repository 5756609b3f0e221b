package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;

/**
 * Decompresses a Snappy block between off-heap addresses. Columns of numbers compress to elements
 * of a few bytes, so the cost is per element: each moves whole words and lets them run over into
 * what comes next, or into the padding that both blocks have.
 */
final class Snappy {
  private static final int LONGEST_SHORT_LITERAL = 60;

  private Snappy() {}

  static void decompress(long input, int length, long output, int size) {
    Bytes preamble = new Bytes(input, input + length);
    if (preamble.varint() != size) {
      throw malformed();
    }
    long in = preamble.position();
    long inEnd = input + length;
    long out = output;
    long outEnd = output + size;
    while (in < inEnd && out < outEnd) {
      long word = OffHeap.getLong(in);
      int tag = (int) word & 0xFF;
      int kind = tag & 3;
      long count = (tag >>> 2) + 1;
      if (kind == 0) {
        in++;
        if (count <= 16) {
          OffHeap.putLong(out, OffHeap.getLong(in));
          OffHeap.putLong(out + 8, OffHeap.getLong(in + 8));
        } else {
          if (count > LONGEST_SHORT_LITERAL) {
            int bytes = (int) count - LONGEST_SHORT_LITERAL;
            count = (word >>> 8 & Views.lowBytes(bytes)) + 1;
            in += bytes;
          }
          if (count > inEnd - in || count > outEnd - out) {
            throw malformed();
          }
          OffHeap.copy(in, out, count);
        }
        in += count;
      } else {
        long offset;
        if (kind == 1) {
          count = (tag >>> 2 & 7) + 4;
          offset = (tag & 0xE0) << 3 | (word >>> 8 & 0xFF);
          in += 2;
        } else if (kind == 2) {
          offset = word >>> 8 & 0xFFFF;
          in += 3;
        } else {
          offset = word >>> 8 & 0xFFFFFFFFL;
          in += 5;
        }
        if (offset > out - output) {
          throw malformed();
        }
        if (offset >= 8 && count <= 16) {
          OffHeap.putLong(out, OffHeap.getLong(out - offset));
          OffHeap.putLong(out + 8, OffHeap.getLong(out - offset + 8));
        } else if (count <= outEnd - out) {
          repeat(out, offset, (int) count);
        }
      }
      out += count;
    }
    if (in != inEnd || out != outEnd) {
      throw malformed();
    }
  }

  /** Appends up to 64 bytes from {@code offset} back, which may overlap what is being written. */
  private static void repeat(long out, long offset, int count) {
    if (offset >= 8) {
      for (int i = 0; i < count; i += 8) {
        OffHeap.putLong(out + i, OffHeap.getLong(out - offset + i));
      }
      return;
    } else if (offset == 0) {
      throw malformed();
    }
    int period = (int) offset;
    long pattern = OffHeap.getLong(out - offset) & Views.lowBytes(period);
    for (int bits = 8 * period; bits < 64; bits *= 2) {
      pattern |= pattern << bits;
    }
    int step = period > 4 ? period : period == 3 ? 6 : 8;
    for (int i = 0; i < count - 8 + step; i += step) {
      OffHeap.putLong(out + i, pattern);
    }
  }

  private static ParquetFault malformed() {
    return ParquetFault.damaged("a page is not valid SNAPPY data");
  }
}
