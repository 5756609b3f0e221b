package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.spelling.Category;
import dev.slotwise.exec.format.spelling.Profile;
import dev.slotwise.exec.format.spelling.ValueParser;
import dev.slotwise.exec.format.text.Sampling;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Texts;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a few rows of a file in a dialect that may be the wrong one. */
final class Probe implements AutoCloseable {
  private static final int MOST_ROWS = 100;
  private static final int MOST_BYTES = 128 << 10;
  private static final int FEWEST_ROWS = 4;
  private static final int LONGEST_TEXT = 1024;

  private record Request(TextFile file, Dialect dialect, long from) {}

  private final Sampling sampling;
  private final TextWindow window;
  private final Splitter splitter;
  private final CsvOptions options;
  private final Profile looks;
  private final Arena arena;
  private final Cell cell = new Cell();
  private @Nullable QueryException failure;
  private @Nullable Request lastRequest;
  private List<Row> lastRows = List.of();
  private @Nullable QueryException lastFailure;

  Probe(Sampling sampling, Splitter splitter, ValueParser parser, CsvOptions options) {
    this.sampling = sampling;
    this.window = sampling.window;
    this.splitter = splitter;
    this.options = options;
    this.looks = new Profile(options.conventions, parser, window);
    this.arena = new Arena(sampling.account);
  }

  /** What ended the last reading before its time, if anything. */
  @Nullable QueryException failure() {
    return failure;
  }

  /** The first rows from an offset, up to one that is malformed. */
  List<Row> rows(TextFile file, Dialect dialect, long from) {
    // The dialect that wins is often the last that was tried.
    Request request = new Request(file, dialect, from);
    if (!request.equals(lastRequest)) {
      lastRows = read(file, dialect, from);
      lastRequest = request;
      lastFailure = failure;
    }
    failure = lastFailure;
    return lastRows;
  }

  private List<Row> read(TextFile file, Dialect dialect, long from) {
    begin(file, dialect, from);
    List<Row> rows = new ArrayList<>();
    boolean apart = false;
    try {
      while (rows.size() < MOST_ROWS
          && (rows.size() < FEWEST_ROWS || window.offset() - from < MOST_BYTES)
          && sampling.fill(Long.MAX_VALUE)) {
        long start = window.offset();
        boolean whole = splitter.split(window.limit(), 1) == 1;
        if (whole && splitter.ends[splitter.lastCount()] == splitter.ends[0] + 1) {
          apart = true;
        } else if (whole) {
          Row row = new Row(start, window.offset(), apart, values(dialect));
          apart = row.values().stream().allMatch(value -> value.text().isEmpty());
          if (!apart) {
            rows.add(row);
          }
        }
      }
    } catch (QueryException e) {
      fail(e);
    }
    return rows;
  }

  /** Whether every quote in a range is where the dialect allows one. */
  boolean isWellFormed(TextFile file, Dialect dialect, long from, long to) {
    begin(file, dialect, from);
    try {
      while (sampling.fill(to)) {
        splitter.split(window.positionOf(to), Integer.MAX_VALUE);
      }
    } catch (QueryException e) {
      fail(e);
    }
    return failure == null;
  }

  /** Whether the last reading went on to the end of the file. */
  boolean reachedEnd() {
    return failure == null && !window.fill(Long.MAX_VALUE);
  }

  /** The first of a file's last lines from which on each has its quotes in pairs; or -1. */
  long firstOfBalanced(TextFile file, Dialect dialect, List<Long> lines) {
    window.seek(file, lines.get(0));
    window.fill(Long.MAX_VALUE);
    if (!window.isLast()) {
      window.starve();
      window.fill(Long.MAX_VALUE);
    }
    long first = -1;
    int quotes = 0;
    for (int line = lines.size() - 1, at = window.limit() - 1;
        line >= 0 && window.isLast();
        line--) {
      for (; at >= window.positionOf(lines.get(line)); at--) {
        quotes += OffHeap.getByte(window.address() + at) == dialect.quote() ? 1 : 0;
      }
      if (quotes % 2 == 1 && dialect.quote() != Dialect.NO_QUOTE) {
        break;
      }
      first = lines.get(line);
    }
    return first;
  }

  /** Which ASCII characters the text from an offset has, within one window. */
  BitSet characters(TextFile file, long from) {
    window.seek(file, from);
    BitSet found = new BitSet();
    if (window.fill(from + MOST_BYTES)) {
      for (char c : "\t;|,\"'".toCharArray()) {
        int end = window.positionOf(from + MOST_BYTES);
        found.set(c, Dialect.find(window.address(), window.position(), end, (byte) c) < end);
      }
    }
    return found;
  }

  private void begin(TextFile file, Dialect dialect, long from) {
    failure = null;
    splitter.use(dialect, RowShape.ANY);
    window.seek(file, from);
  }

  private void fail(QueryException cause) {
    if (cause.state() != SqlState.BAD_FILE && cause.state() != SqlState.LIMIT_EXCEEDED) {
      throw cause;
    }
    failure = cause;
  }

  private List<Row.Value> values(Dialect dialect) {
    if (splitter.lastCount() > Splitter.MOST_COLUMNS) {
      throw splitter.tooWide();
    }
    arena.reset();
    List<Row.Value> values = new ArrayList<>();
    for (int field = 0; field < splitter.lastCount(); field++) {
      long start = window.address() + splitter.ends[field] + 1;
      int size = splitter.ends[field + 1] - splitter.ends[field] - 1;
      cell.moveTo(window.address(), splitter.ends, field, dialect);
      boolean isNull = cell.is(options.nullText);
      cell.trim();
      Category category =
          isNull || cell.length == 0 ? Category.MISSING : looks.add(cell.data, cell.length);
      cell.unescape(dialect, arena);
      values.add(
          new Row.Value(
              Texts.decode(cell.data, Math.min(cell.length, LONGEST_TEXT)),
              category == Category.AMOUNT ? Category.NUMBER : category,
              cell.quoted,
              size > 0 && OffHeap.getByte(start) == ' ',
              size > 0 && OffHeap.getByte(start + size - 1) == ' ',
              size));
    }
    return values;
  }

  @Override
  public void close() {
    arena.close();
  }
}
