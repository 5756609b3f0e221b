package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.CurrentFile;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Ascii;
import dev.slotwise.exec.text.Utf8;
import java.nio.charset.StandardCharsets;

/**
 * Splits a file into records and fields by RFC 4180, through a window that moves along it. A quote
 * is special only at the start of a field. A line ends in LF, CRLF or CR.
 *
 * <p>Fields are numbered from the last {@link #release}, and their bytes stay put until the next.
 */
final class Records implements AutoCloseable {
  static final int WINDOW = 512 << 10;
  static final int LONGEST_RECORD = 32 << 20;
  static final int MOST_FIELDS = 32 << 10;

  /** From {@link #next}: the file has ended. */
  static final int END = -1;

  /** From {@link #next}: the window cannot move on until its fields are released. */
  static final int FULL = -2;

  private static final int QUOTED = 1;
  private static final int ESCAPED = 2;
  private static final long QUOTES = '"' * Utf8.LOW_BITS;
  private static final long LINE_FEEDS = '\n' * Utf8.LOW_BITS;
  private static final long RETURNS = '\r' * Utf8.LOW_BITS;

  private final Buffer window;

  /** For each field, its start shifted left by two with its flags, and then its end. */
  private final int[] bounds = new int[2 * MOST_FIELDS];

  private final CurrentFile file = new CurrentFile();
  private Delimiter separator = new Delimiter((byte) ',', false);

  /** The window holds {@code limit} bytes of the file from {@code origin}, then a line feed. */
  private long origin;

  private int limit;
  private boolean atLastByte;
  private int position;
  private int held;

  Records(MemoryAccount account) {
    this.window = new Buffer(account);
  }

  /** Goes to {@code offset}, which must be the start of a record. */
  void seek(DataFile source, long offset, Delimiter delimiter) {
    file.moveTo(source);
    separator = delimiter;
    origin = offset;
    position = 0;
    limit = 0;
    held = 0;
    atLastByte = offset == source.size();
  }

  /** Where in the file the next record starts. */
  long offset() {
    return origin + position;
  }

  void release() {
    held = 0;
  }

  /**
   * Splits the next record and returns its number of fields, which is 0 for an empty line; or
   * {@link #END} or {@link #FULL}. Fields beyond {@link #MOST_FIELDS} are only counted.
   */
  int next() {
    while (true) {
      if (position < limit) {
        int fields = split();
        if (fields != FULL) {
          return fields;
        }
      } else if (atLastByte) {
        return END;
      }
      if (held > 0) {
        return FULL;
      }
      refill();
    }
  }

  /** As {@link #next}, for a file of several columns, where a line of spaces is an empty line. */
  int nextOfSeveral() {
    int fields = next();
    if (fields != 1 || isQuoted(held - 1)) {
      return fields;
    }
    long end = address(held - 1) + length(held - 1);
    if (Ascii.skipSpace(address(held - 1), end) < end) {
      return fields;
    }
    held--;
    return 0;
  }

  /** Releases what is held, and splits the next record that is not blank. */
  int nextFilled() {
    int fields;
    do {
      release();
      fields = nextOfSeveral();
    } while (fields == 0);
    return fields;
  }

  /** Adds the one, empty field that an empty line has in a file of one column. */
  void holdEmptyField() {
    bounds[2 * held] = 0;
    bounds[2 * held++ + 1] = 0;
  }

  private int split() {
    long base = window.address();
    byte delimiter = separator.symbol();
    boolean padded = separator.padded();
    long delimiters = delimiter * Utf8.LOW_BITS;
    int at = position;
    int field = held;
    byte after;
    do {
      while (padded && field > held && OffHeap.getByte(base + at) == ' ') {
        at++;
      }
      int start = at << 2;
      int end;
      if (OffHeap.getByte(base + at) == '"') {
        start = (at + 1) << 2 | QUOTED;
        end = findQuote(at + 1, limit);
        while (end < limit && OffHeap.getByte(base + end + 1) == '"') {
          start |= ESCAPED;
          end = findQuote(end + 2, limit);
        }
        if (end == limit) {
          if (atLastByte) {
            throw malformed(at, field - held, "the quote that starts this value is never closed");
          }
          return FULL;
        }
        at = end + 1;
      } else {
        at = end = findFieldEnd(base, at, delimiters);
      }
      after = OffHeap.getByte(base + at);
      if (after != delimiter && after != '\n' && after != '\r') {
        throw malformed(
            (start >>> 2) - 1,
            field - held,
            "text follows the quote that closes this value. Inside quotes, write a quote as \"\"");
      }
      if (field < MOST_FIELDS) {
        bounds[2 * field] = start;
        bounds[2 * field + 1] = end;
      }
      field++;
      at++;
    } while (after == delimiter);
    // The line end must be the file's own, and a CR must be seen with what follows it.
    if (at >= limit && !atLastByte) {
      return FULL;
    }
    int fields = at == position + 1 ? 0 : field - held;
    position = Math.min(limit, after == '\r' && OffHeap.getByte(base + at) == '\n' ? at + 1 : at);
    held += fields;
    return fields;
  }

  private static int findFieldEnd(long base, int from, long delimiters) {
    for (int at = from; ; at += 8) {
      long word = OffHeap.getLong(base + at);
      long hits = zeros(word ^ delimiters) | zeros(word ^ LINE_FEEDS) | zeros(word ^ RETURNS);
      if (hits != 0) {
        return at + (Long.numberOfTrailingZeros(hits) >>> 3);
      }
    }
  }

  /** The position of the first quote in a range, or {@code to}. */
  private int findQuote(int from, int to) {
    long base = window.address();
    for (int at = from; at < to; at += 8) {
      long hits = zeros(OffHeap.getLong(base + at) ^ QUOTES);
      if (hits != 0) {
        return Math.min(to, at + (Long.numberOfTrailingZeros(hits) >>> 3));
      }
    }
    return to;
  }

  /** Marks the first zero byte of a word, and perhaps bytes after it. */
  private static long zeros(long word) {
    return (word - Utf8.LOW_BITS) & ~word & Utf8.HIGH_BITS;
  }

  private void refill() {
    OpenFile in = file.get();
    int unfinished = limit - position;
    if (unfinished >= LONGEST_RECORD) {
      throw errorAt(
          SqlState.LIMIT_EXCEEDED,
          offset(),
          "",
          "the row is longer than 32 MB. A quote in it may never be closed");
    }
    origin += position;
    position = 0;
    long left = in.file().size() - origin;
    limit = (int) Math.min(left, Math.min(LONGEST_RECORD, Math.max(WINDOW, 2L * unfinished)));
    atLastByte = limit == left;
    // The line feed may go in the padding.
    OffHeap.putByte(window.reserve(limit) + limit, (byte) '\n');
    in.read(origin, window.window(0, limit));
  }

  /**
   * Moves to the first record that starts at or after {@code target}. Up to the next quote every
   * line end ends a record, so only records with a quote need to be split.
   */
  void skipTo(long target) {
    while (offset() < target) {
      int at = findQuote(position, (int) Math.min(limit - 1, target - origin));
      while (at > position && !endsLine(window.address() + at - 1)) {
        at--;
      }
      position = Math.max(position, at);
      release();
      if (offset() < target && next() == END) {
        break;
      }
    }
    release();
  }

  private static boolean endsLine(long address) {
    byte last = OffHeap.getByte(address);
    return last == '\n' || (last == '\r' && OffHeap.getByte(address + 1) != '\n');
  }

  boolean isQuoted(int field) {
    return (bounds[2 * field] & QUOTED) != 0;
  }

  long address(int field) {
    return window.address() + (bounds[2 * field] >>> 2);
  }

  /** The length of a field's value. Its doubled quotes are made single first, in place. */
  int length(int field) {
    if ((bounds[2 * field] & ESCAPED) != 0) {
      unescape(field);
    }
    return bounds[2 * field + 1] - (bounds[2 * field] >>> 2);
  }

  private void unescape(int field) {
    long to = address(field);
    long end = window.address() + bounds[2 * field + 1];
    for (long from = to; from < end; from++) {
      byte next = OffHeap.getByte(from);
      OffHeap.putByte(to++, next);
      from += next == '"' ? 1 : 0;
    }
    bounds[2 * field] &= ~ESCAPED;
    bounds[2 * field + 1] = (int) (to - window.address());
  }

  /** Up to {@code most} bytes of a field, with any that are not UTF-8 replaced. */
  String text(int field, int most) {
    byte[] bytes = new byte[Math.min(most, length(field))];
    OffHeap.copy(address(field), bytes, 0, bytes.length);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  /** An error in a held field, which is in the given column of its row. */
  QueryException error(SqlState state, int field, String column, String reason) {
    return errorAt(state, origin + (bounds[2 * field] >>> 2), ", column " + column, reason);
  }

  /** The error for a record just split, which has {@code fields} and not {@code expected}. */
  QueryException wrongWidth(int fields, int expected, String advice) {
    return error(
        SqlState.BAD_FILE,
        held - fields,
        String.valueOf(Math.min(fields, expected) + 1),
        "the row has %d value%s separated by '%s', but the first row has %d%s"
            .formatted(fields, fields == 1 ? "" : "s", separator, expected, advice));
  }

  private QueryException malformed(int at, int column, String reason) {
    return errorAt(SqlState.BAD_FILE, origin + at, ", column " + (column + 1), reason);
  }

  private QueryException errorAt(SqlState state, long offset, String column, String reason) {
    OpenFile in = file.get();
    return new QueryException(
        state,
        "Cannot read the CSV file '%s' at line %d%s: %s"
            .formatted(in.file().path(), Lines.numberAt(in, offset), column, reason));
  }

  @Override
  public void close() {
    window.close();
    file.close();
  }
}
