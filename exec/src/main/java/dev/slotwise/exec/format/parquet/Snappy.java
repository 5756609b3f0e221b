package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.OffHeap;
import java.util.stream.IntStream;

/**
 * Decompresses a Snappy block between off-heap addresses. Columns compress to elements of a few
 * bytes, so the time goes to mispredicted branches rather than to copying. Short elements therefore
 * move whole words whatever their length, running over into what comes next or into the padding
 * that both blocks have.
 */
final class Snappy {
  private static final int LITERAL = 0;
  private static final int LONGEST_UNPREFIXED_LITERAL = 60;

  /** Sixteen bits for each kind of element: the mask of the offset that follows its tag. */
  private static final long OFFSET_MASKS = 0xFFFF_00FF_0000L;

  /** By tag, a short copy's length and above it the offset's bits in the tag; otherwise -1. */
  private static final int[] SHORT_COPIES =
      IntStream.range(0, 256).map(Snappy::shortCopy).toArray();

  private long input;
  private long inputEnd;
  private long outputStart;
  private long output;
  private long outputEnd;

  /** What is still to be copied of a long literal. */
  private long literalLeft;

  static void decompress(long input, int length, long output, int size) {
    Snappy block = new Snappy();
    block.setInput(input, length);
    block.readSize(size);
    block.setOutput(output, output, output + size);
    if (block.decode(0, output + size) != output + size || block.inputLeft() != 0) {
      throw malformed();
    }
  }

  void setInput(long address, int length) {
    input = address;
    inputEnd = address + length;
  }

  /** Negative if an element ran past the end. */
  long inputLeft() {
    return inputEnd - input;
  }

  void readSize(int expected) {
    Bytes in = new Bytes(input, inputEnd);
    if (in.varint() != expected) {
      throw malformed();
    }
    input = in.position();
  }

  /** Copies may refer back to {@code start}. {@code end} is where the whole block would end. */
  void setOutput(long start, long next, long end) {
    outputStart = start;
    output = next;
    outputEnd = end;
  }

  /**
   * Decodes until the output reaches {@code stop} or only {@code margin} bytes of input are left,
   * and returns where the output ends.
   */
  long decode(int margin, long stop) {
    while (true) {
      long count = Math.min(literalLeft, Math.min(inputEnd - input, stop - output));
      if (count > 0) {
        OffHeap.copy(input, output, count);
        input += count;
        output += count;
        literalLeft -= count;
      }
      if (literalLeft > 0 || !decodeShortElements(inputEnd - margin, stop)) {
        return output;
      }
      decodeAnyElement();
    }
  }

  private static int shortCopy(int tag) {
    return switch (tag & 3) {
      case 1 -> ((tag >>> 2 & 7) + 4) | (tag >>> 5) << 16;
      case 2 -> tag >>> 2 < 16 ? (tag >>> 2) + 1 : -1;
      default -> -1;
    };
  }

  /**
   * Each turn takes an optional literal and then a copy, which is how writers emit them. Returns
   * true at an element that is long, overlaps itself or is malformed, and false at either end.
   */
  private boolean decodeShortElements(long inEnd, long outEnd) {
    long in = input;
    long out = output;
    long outStart = outputStart;
    while (in < inEnd && out < outEnd) {
      long word = OffHeap.getInt(in);
      if ((word & 3) == LITERAL) {
        long count = (word >>> 2 & 63) + 1;
        if (count > 8) {
          break;
        }
        OffHeap.putLong(out, OffHeap.getLong(in + 1));
        out += count;
        in += count + 1;
        word = OffHeap.getInt(in);
        if (in >= inEnd) {
          break;
        }
      }
      long kind = word & 3;
      int copy = SHORT_COPIES[(int) word & 0xFF];
      long count = copy & 0xFF;
      long offset = (word >>> 8 & OFFSET_MASKS >>> (kind << 4) & 0xFFFF) + (copy >> 8);
      if ((copy | (out - outStart - offset) | (offset - count)) < 0) {
        break;
      }
      long first = OffHeap.getLong(out - offset);
      long second = OffHeap.getLong(out - offset + 8);
      OffHeap.putLong(out, first);
      OffHeap.putLong(out + 8, second);
      out += count;
      in += kind + 1;
    }
    input = in;
    output = out;
    return in < inEnd && out < outEnd;
  }

  private void decodeAnyElement() {
    long word = OffHeap.getLong(input++);
    int kind = (int) word & 3;
    long count = (word >>> 2 & 63) + 1;
    if (kind == LITERAL) {
      if (count > LONGEST_UNPREFIXED_LITERAL) {
        int bytes = (int) count - LONGEST_UNPREFIXED_LITERAL;
        count = (word >>> 8 & Views.lowBytes(bytes)) + 1;
        input += bytes;
      }
      if (count > outputEnd - output) {
        throw malformed();
      }
      literalLeft = count;
    } else {
      int bytes = 1 << (kind - 1);
      long offset = word >>> 8 & Views.lowBytes(bytes);
      input += bytes;
      if (kind == 1) {
        count = (word >>> 2 & 7) + 4;
        offset |= (word & 0xE0) << 3;
      }
      if (offset == 0 || offset > output - outputStart || count > outputEnd - output) {
        throw malformed();
      }
      repeat(output, offset, (int) count);
      output += count;
    }
  }

  /** Appends up to 64 bytes from {@code offset} back, which may overlap what is being written. */
  private static void repeat(long out, long offset, int count) {
    if (offset >= 8) {
      for (int i = 0; i < count; i += 8) {
        OffHeap.putLong(out + i, OffHeap.getLong(out - offset + i));
      }
      return;
    }
    int period = (int) offset;
    long pattern = OffHeap.getLong(out - offset) & Views.lowBytes(period);
    for (int bits = 8 * period; bits < 64; bits *= 2) {
      pattern |= pattern << bits;
    }
    int step = period > 4 ? period : period == 3 ? 6 : 8;
    for (int i = 0; i < count; i += step) {
      OffHeap.putLong(out + i, pattern);
    }
  }

  static FileFault malformed() {
    return FileFault.damaged("a page is not valid SNAPPY data");
  }
}
