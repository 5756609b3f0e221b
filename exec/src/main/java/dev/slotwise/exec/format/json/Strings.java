package dev.slotwise.exec.format.json;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;

/** The contents of JSON strings that have been scanned. */
final class Strings {
  private static final long BACKSLASHES = '\\' * Utf8.LOW_BITS;

  private Strings() {}

  /** Whether contents are their own value: ASCII, with no escape. */
  static boolean isPlain(long data, int length) {
    long unusual = 0;
    for (int at = 0; at < length; at += 8) {
      long word = OffHeap.getLong(data + at) & Views.lowBytes(Math.min(8, length - at));
      unusual |= Utf8.zeros(word ^ BACKSLASHES) | word;
    }
    return (unusual & Utf8.HIGH_BITS) == 0;
  }

  /** The value of contents, with any bytes that are not UTF-8 mended. */
  static String decode(long data, int length) {
    StringBuilder text = new StringBuilder(length);
    long end = data + length;
    for (long at = data; at < end; ) {
      long escape = findEscape(at, end);
      text.append(Texts.decode(at, (int) (escape - at)));
      at = escape;
      if (at < end) {
        text.appendCodePoint(replacing(escaped(at)));
        at += escapeLength(at);
      }
    }
    return text.toString();
  }

  /**
   * Writes the value of contents, which is no longer than they are, and returns its length. The
   * length is inverted if half of a surrogate pair had to be replaced.
   */
  static int unescape(long data, int length, long to) {
    long end = data + length;
    long out = to;
    boolean replaced = false;
    for (long at = data; at < end; ) {
      long escape = findEscape(at, end);
      OffHeap.copy(at, out, escape - at);
      out += escape - at;
      at = escape;
      if (at < end) {
        int point = escaped(at);
        replaced |= point != replacing(point);
        out = put(replacing(point), out);
        at += escapeLength(at);
      }
    }
    return replaced ? ~(int) (out - to) : (int) (out - to);
  }

  static long findEscape(long from, long end) {
    for (long at = from; at < end; at += 8) {
      int index = Utf8.firstZero(OffHeap.getLong(at) ^ BACKSLASHES);
      if (index < 8) {
        return Math.min(end, at + index);
      }
    }
    return end;
  }

  private static int escaped(long at) {
    byte letter = OffHeap.getByte(at + 1);
    if (letter != 'u') {
      int control = "bfnrt".indexOf(letter);
      return control < 0 ? letter : "\b\f\n\r\t".charAt(control);
    }
    char first = (char) Scanner.hex(at + 2);
    boolean paired =
        Character.isHighSurrogate(first)
            && OffHeap.getShort(at + 6) == ('u' << 8 | '\\')
            && Character.isLowSurrogate((char) Scanner.hex(at + 8));
    return paired ? Character.toCodePoint(first, (char) Scanner.hex(at + 8)) : first;
  }

  private static int escapeLength(long at) {
    return OffHeap.getByte(at + 1) != 'u' ? 2 : Character.isBmpCodePoint(escaped(at)) ? 6 : 12;
  }

  private static int replacing(int point) {
    return point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE ? 0xFFFD : point;
  }

  private static long put(int point, long to) {
    int more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    OffHeap.putByte(to, (byte) (more == 0 ? point : (0xFF80 >> more) | (point >> (6 * more))));
    for (int i = 1; i <= more; i++) {
      OffHeap.putByte(to + i, (byte) (0x80 | ((point >> (6 * (more - i))) & 0x3F)));
    }
    return to + more + 1;
  }
}
