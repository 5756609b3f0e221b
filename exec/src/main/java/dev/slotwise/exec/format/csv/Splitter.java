package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import java.util.HashSet;
import java.util.Set;

/**
 * Splits the records in a window into fields. It marks the delimiters, quotes and line ends of 64
 * bytes at a time in two words, so that its branches are taken for each row and not for each field.
 */
final class Splitter {
  static final int MOST_COLUMNS = 16_384;

  /** The fields of one batch. With their text, they should stay in a core's cache. */
  private static final int MOST_FIELDS = 32 << 10;

  private static final int BLOCK = 64;
  private static final long SEVEN_BITS = ~Utf8.HIGH_BITS;

  /** Added to seven bits, this carries into the eighth unless they are at most a CR. */
  private static final long ABOVE_LINE_ENDS = (0x7F - '\r') * Utf8.LOW_BITS;

  /** Multiplying by this gathers the top bits of a word's bytes in its top byte. */
  private static final long GATHER = 0x0002_0408_1020_4081L;

  /**
   * For each row, the position before its first field and then the end of each field. A field that
   * a row lacks ends where the one before it does, and so has the length -1.
   */
  final int[] ends = new int[MOST_FIELDS + MOST_COLUMNS + 3 * BLOCK];

  private final TextWindow window;
  private final Warnings warnings;
  private final Set<String> warned = new HashSet<>();
  private Dialect dialect;
  private RowShape shape;
  private int lastCount;

  // What mark() finds, with a bit for each byte. The specials include a few ordinary bytes.
  private long delimiters;
  private long specials;
  private long allBytes;

  Splitter(TextWindow window, Warnings warnings, Dialect dialect, RowShape shape) {
    this.window = window;
    this.warnings = warnings;
    this.dialect = dialect;
    this.shape = shape;
  }

  static int batchRows(int width) {
    return Math.min(Batch.CAPACITY, MOST_FIELDS / (width + 1));
  }

  void use(Dialect syntax, RowShape rows) {
    dialect = syntax;
    shape = rows;
  }

  /** Whether the rows just split are all ASCII. */
  boolean isAscii() {
    return (allBytes & Utf8.HIGH_BITS) == 0;
  }

  /** The number of fields of the last row that was split in {@link RowShape#ANY}. */
  int lastCount() {
    return lastCount;
  }

  /** As {@link dev.slotwise.exec.format.text.RecordReader#split}, for up to {@code most} rows. */
  int split(int stop, int most) {
    long base = window.address();
    int width = shape.width();
    int stride = width == 0 ? 0 : width + 1;
    int rows = 0;
    int first = 0;
    int count = 1;
    int at = window.position();
    ends[0] = at - 1;
    allBytes = 0;
    for (int next = at; ; at = Math.max(next, at + BLOCK)) {
      if (count - first > MOST_COLUMNS + 1) {
        throw tooWide();
      }
      mark(base + at);
      long separators = delimiters;
      long others = specials;
      while (true) {
        count = addEnds(separators & (others - 1) & ~others, at, count);
        if (others == 0) {
          break;
        }
        int found = at + Long.numberOfTrailingZeros(others);
        byte c = OffHeap.getByte(base + found);
        next = found + 1;
        if (Dialect.isLineEnd(c)) {
          // The line end must be the file's own, and a CR must be seen with what follows it.
          if (next >= window.limit() && !window.isLast()) {
            window.starve();
            return rows;
          }
          next += c == '\r' && OffHeap.getByte(base + next) == '\n' ? 1 : 0;
          ends[count] = found;
          byte opening = OffHeap.getByte(base + ends[first] + 1);
          boolean regular =
              count - first == width && (opening & 0xFF) > ' ' && opening != dialect.delimiter();
          if (regular || accept(first, count - first)) {
            rows++;
            first += stride;
          }
          window.moveTo(Math.min(next, window.limit()));
          if (rows == most || next >= stop) {
            return rows;
          }
          ends[first] = next - 1;
          count = first + 1;
        } else if (c == dialect.quote() && dialect.opensValue(base, window.position(), found)) {
          next = afterQuoted(found, count - first);
          if (next < 0) {
            window.starve();
            return rows;
          }
        }
        if (next - at >= BLOCK) {
          break;
        }
        separators &= -1L << (next - at);
        others &= -1L << (next - at);
      }
    }
  }

  private void mark(long block) {
    long delimiter = dialect.delimiter() * Utf8.LOW_BITS;
    long quote = dialect.quote() * Utf8.LOW_BITS;
    long separators = 0;
    long others = 0;
    long seen = 0;
    for (int bit = 0; bit < BLOCK; bit += 8) {
      long word = OffHeap.getLong(block + bit);
      long low = word & SEVEN_BITS;
      long notDelimiter = ((low ^ delimiter) + SEVEN_BITS) | word;
      long notSpecial = (((low ^ quote) + SEVEN_BITS) & (low + ABOVE_LINE_ENDS)) | word;
      separators |= (((notDelimiter & Utf8.HIGH_BITS) * GATHER) >>> 56) << bit;
      others |= (((notSpecial & Utf8.HIGH_BITS) * GATHER) >>> 56) << bit;
      seen |= word;
    }
    delimiters = ~separators;
    specials = ~others & separators;
    allBytes |= seen;
  }

  /** Writes four ends at a time, since a branch for each would cost more than the spare ones. */
  private int addEnds(long bits, int at, int count) {
    int[] into = ends;
    int index = count;
    for (long left = bits; left != 0; index += 4) {
      into[index] = at + Long.numberOfTrailingZeros(left);
      left &= left - 1;
      into[index + 1] = at + Long.numberOfTrailingZeros(left);
      left &= left - 1;
      into[index + 2] = at + Long.numberOfTrailingZeros(left);
      left &= left - 1;
      into[index + 3] = at + Long.numberOfTrailingZeros(left);
      left &= left - 1;
    }
    return count + Long.bitCount(bits);
  }

  /** The position of what ends a quoted field, or -1 if that is beyond the window. */
  private int afterQuoted(int opening, int column) {
    long base = window.address();
    int closing = dialect.closingQuote(base, opening, window.limit());
    if (closing == window.limit() && !window.isLast()) {
      return -1;
    } else if (closing == window.limit()) {
      throw error(
          opening,
          column,
          "the quote that starts this value is never closed. If it is only text, set quote => ''");
    }
    // Blocks inside the quotes are not marked.
    allBytes |= Utf8.isAscii(base + opening, closing - opening) ? 0 : Utf8.HIGH_BITS;
    int after = closing + 1;
    while (dialect.isPadding(OffHeap.getByte(base + after))) {
      after++;
    }
    byte c = OffHeap.getByte(base + after);
    if (c != dialect.delimiter() && !Dialect.isLineEnd(c)) {
      throw error(
          opening,
          column,
          "text follows the quote that closes this value. Inside quotes, a quote is written twice."
              + " If this file has another way, set escape, or quote => ''");
    }
    return after;
  }

  /** Deals with a row that is empty, short or long, and returns whether it is kept. */
  private boolean accept(int first, int count) {
    int width = shape.width();
    if (width == 0) {
      lastCount = count;
      return true;
    }
    if (isBlank(ends[first] + 1, ends[first + count]) && !keepsEmptyRow(count)) {
      return false;
    } else if (count < shape.least()) {
      throw wrongWidth(first, count, count + 1);
    }
    for (int field = width; field < count; field++) {
      int start = ends[first + field] + 1;
      int end = ends[first + field + 1];
      boolean emptyQuotes =
          end - start == 2 && OffHeap.getByte(window.address() + start) == dialect.quote();
      if (!emptyQuotes && !isBlank(start, end)) {
        throw wrongWidth(first, count, field + 1);
      }
    }
    if (count > shape.usual()) {
      warn("trailing", "some rows have more delimiters than the others, with nothing after them");
    }
    for (int field = count + 1; field <= width; field++) {
      ends[first + field] = ends[first + count];
    }
    return true;
  }

  private boolean keepsEmptyRow(int count) {
    boolean single = shape.width() == 1;
    if (shape.skipsEmpty() != null) {
      return !shape.skipsEmpty() && (single || count > 1);
    } else if (count > 1) {
      warn(
          "empty rows",
          "rows of nothing but delimiters were passed over. To read them as NULLs, set"
              + " skip_empty_rows => FALSE");
    } else if (single) {
      warn(
          "empty lines",
          "empty lines were read as NULL, since there is one column. To pass over them, set"
              + " skip_empty_rows => TRUE");
    }
    return single && count == 1;
  }

  private boolean isBlank(int from, int to) {
    for (int at = from; at < to; at++) {
      byte c = OffHeap.getByte(window.address() + at);
      if (c != ' ' && c != '\t' && c != dialect.delimiter()) {
        return false;
      }
    }
    return true;
  }

  private void warn(String kind, String message) {
    if (warned.add(kind)) {
      warnings.aboutFile(window.file(), kind, message);
    }
  }

  private QueryException wrongWidth(int first, int count, int column) {
    String advice =
        count < shape.width()
            ? "If it is a title or a note, set skip or skip_footer; to fill such rows with NULLs,"
                + " set null_padding => TRUE"
            : "A value that holds the delimiter needs quotes. If lines come before the header, set"
                + " skip; if the delimiter is another, set delimiter";
    return error(
        ends[first] + 1,
        column,
        "the row has %d value%s separated by '%s', but the file has %d column%s. %s"
            .formatted(
                count,
                count == 1 ? "" : "s",
                dialect.shownDelimiter(),
                shape.width(),
                shape.width() == 1 ? "" : "s",
                advice));
  }

  QueryException tooWide() {
    return window
        .file()
        .errorAt(
            SqlState.LIMIT_EXCEEDED,
            window.offset(),
            "the row has more than " + MOST_COLUMNS + " values");
  }

  private QueryException error(int position, int column, String reason) {
    long offset = window.offsetOf(window.address() + position);
    return window.file().errorAt(SqlState.BAD_FILE, offset, String.valueOf(column), reason);
  }
}
