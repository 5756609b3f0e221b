package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.text.Framing;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;

/**
 * The syntax of a file, which is RFC 4180's with other characters. A quote is special only at the
 * start of a field, and spaces around a quoted value are padding. A line ends in LF, CRLF or CR.
 *
 * @param quote {@link #NO_QUOTE} if nothing is quoted
 * @param escape what makes a quote inside quotes literal: another quote, or a backslash
 */
record Dialect(byte delimiter, byte quote, byte escape) implements Framing {
  /** No field holds this outside quotes, so none starts with it. */
  static final byte NO_QUOTE = '\n';

  static final Dialect STANDARD = new Dialect((byte) ',', (byte) '"', (byte) '"');

  Dialect withQuote(byte other) {
    return new Dialect(delimiter, other, escape == quote ? other : escape);
  }

  Dialect withEscape(byte other) {
    return new Dialect(delimiter, quote, other);
  }

  String shownDelimiter() {
    return delimiter == '\t' ? "\\t" : String.valueOf((char) delimiter);
  }

  static boolean isLineEnd(byte c) {
    return c == '\n' || c == '\r';
  }

  /** Whether a quote that is not inside quotes starts a value, in a record that starts earlier. */
  boolean opensValue(long base, int record, int at) {
    int before = at - 1;
    while (before >= record && isPadding(OffHeap.getByte(base + before))) {
      before--;
    }
    return before < record
        || OffHeap.getByte(base + before) == delimiter
        || isLineEnd(OffHeap.getByte(base + before));
  }

  boolean isPadding(byte c) {
    return c == ' ' && delimiter != ' ';
  }

  /** The position of the quote that closes a value, or the limit. */
  int closingQuote(long base, int opening, int limit) {
    int at = opening + 1;
    if (escape != quote) {
      while (at < limit && OffHeap.getByte(base + at) != quote) {
        at += OffHeap.getByte(base + at) == escape ? 2 : 1;
      }
      return Math.min(at, limit);
    }
    at = find(base, at, limit, quote);
    while (at < limit && OffHeap.getByte(base + at + 1) == quote) {
      at = find(base, at + 2, limit, quote);
    }
    return at;
  }

  /** The position of the first such byte in a range, or {@code to}. */
  static int find(long base, int from, int to, byte sought) {
    long pattern = sought * Utf8.LOW_BITS;
    for (int at = from; at < to; at += 16) {
      long first = Utf8.zeros(OffHeap.getLong(base + at) ^ pattern);
      long second = Utf8.zeros(OffHeap.getLong(base + at + 8) ^ pattern);
      if ((first | second) != 0) {
        int bits =
            first != 0
                ? Long.numberOfTrailingZeros(first)
                : 64 + Long.numberOfTrailingZeros(second);
        return Math.min(to, at + (bits >>> 3));
      }
    }
    return to;
  }

  /** Up to the last byte before the target, only the quotes matter. */
  @Override
  public int nextStart(TextWindow window, int target) {
    long base = window.address();
    int limit = window.limit();
    for (int at = window.position(); at < limit; at++) {
      if (at < target - 1) {
        at = quote == NO_QUOTE ? target - 1 : find(base, at, target - 1, quote);
      }
      byte c = OffHeap.getByte(base + at);
      if (isLineEnd(c)) {
        int next = c == '\r' && OffHeap.getByte(base + at + 1) == '\n' ? at + 2 : at + 1;
        return next < limit ? next : -1;
      } else if (c == quote && opensValue(base, window.position(), at)) {
        at = closingQuote(base, at, limit);
      }
    }
    return -1;
  }
}
