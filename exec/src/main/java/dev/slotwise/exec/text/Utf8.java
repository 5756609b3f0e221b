package dev.slotwise.exec.text;

import dev.slotwise.exec.memory.OffHeap;

/**
 * UTF-8 between two addresses, a word at a time where that is possible. Up to 8 bytes past the end
 * may be read. Only {@link #isValid} accepts text that is not well formed.
 */
public final class Utf8 {
  /** The top bit of each byte of a word. */
  public static final long HIGH_BITS = 0x8080808080808080L;

  /** The bottom bit of each byte of a word. */
  public static final long LOW_BITS = 0x0101010101010101L;

  private Utf8() {}

  /** Sets the top bit of a word's first zero byte, and perhaps of bytes after it. */
  public static long zeros(long word) {
    return (word - LOW_BITS) & ~word & HIGH_BITS;
  }

  /** As {@link #zeros}, for the control characters below a space. */
  public static long controls(long word) {
    return zeros(word & ~(0x1F * LOW_BITS));
  }

  /** The index of a word's first zero byte, or 8. */
  public static int firstZero(long word) {
    return Long.numberOfTrailingZeros(zeros(word)) >>> 3;
  }

  public static boolean isAscii(long data, int length) {
    long seen = 0;
    int i = 0;
    for (; i + 8 <= length; i += 8) {
      seen |= OffHeap.getLong(data + i);
    }
    return ((seen | firstBytes(data + i, length - i)) & HIGH_BITS) == 0;
  }

  /** Whether bytes are well formed: no overlong form, no surrogate, nothing above U+10FFFF. */
  public static boolean isValid(long data, int length) {
    long end = data + length;
    for (long at = data; at < end; ) {
      if (end - at >= 8 && (OffHeap.getLong(at) & HIGH_BITS) == 0) {
        at += 8;
      } else if (OffHeap.getByte(at) >= 0) {
        at++;
      } else if (isValidSequence(at, end)) {
        at += width(at);
      } else {
        return false;
      }
    }
    return true;
  }

  private static boolean isValidSequence(long at, long end) {
    int width = width(at);
    if (width < 2 || width > 4 || at + width > end) {
      return false;
    }
    for (int i = 1; i < width; i++) {
      if (!isContinuation(at + i)) {
        return false;
      }
    }
    int point = codePoint(at);
    return switch (width) {
      case 2 -> point >= 0x80;
      case 3 -> point >= 0x800 && !Character.isSurrogate((char) point);
      default -> point >= 0x10000 && point <= Character.MAX_CODE_POINT;
    };
  }

  /** The number of code points. */
  public static int count(long data, int length) {
    int continuations = 0;
    int i = 0;
    for (; i + 8 <= length; i += 8) {
      continuations += continuations(OffHeap.getLong(data + i));
    }
    return length - continuations - continuations(firstBytes(data + i, length - i));
  }

  /** The address {@code count} code points after {@code start}, or {@code end} if that is first. */
  public static long forward(long start, long end, long count) {
    long at = start;
    long left = count;
    while (left > 0 && at < end) {
      // The number of ASCII bytes that lead the next word, from 0 to 8.
      int ascii = Long.numberOfTrailingZeros(OffHeap.getLong(at) & HIGH_BITS) >>> 3;
      if (ascii >= left) {
        return Math.min(at + left, end);
      }
      at += ascii == 0 ? width(at) : ascii;
      left -= Math.max(ascii, 1);
    }
    return Math.min(at, end);
  }

  /** The address {@code count} code points before {@code end}, or {@code start} if that is last. */
  public static long backward(long start, long end, long count) {
    long at = end;
    for (long left = count; left > 0 && at > start; ) {
      left -= isContinuation(--at) ? 0 : 1;
    }
    return at;
  }

  /** The number of bytes of the code point that starts at an address. */
  public static int width(long at) {
    return Math.max(1, Integer.numberOfLeadingZeros(~(OffHeap.getByte(at) << 24)));
  }

  public static int codePoint(long at) {
    int width = width(at);
    int point = OffHeap.getByte(at) & (0xFF >> width);
    for (int i = 1; i < width; i++) {
      point = point << 6 | (OffHeap.getByte(at + i) & 0x3F);
    }
    return point;
  }

  private static boolean isContinuation(long at) {
    return (OffHeap.getByte(at) & 0xC0) == 0x80;
  }

  private static int continuations(long word) {
    return Long.bitCount(word & ~(word << 1) & HIGH_BITS);
  }

  /** A word of the 0 to 7 bytes at an address. */
  private static long firstBytes(long at, int count) {
    return OffHeap.getLong(at) & ~(-1L << (8 * count));
  }
}
