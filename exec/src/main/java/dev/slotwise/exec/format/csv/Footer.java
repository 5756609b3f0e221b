package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.spelling.Category;
import dev.slotwise.exec.format.text.Opening;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.Warnings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds where a table ends, if notes or a row of totals follow it. */
final class Footer {
  private static final int LOOKED_AT_LINES = 20;
  private static final int TAIL_BYTES = 16 << 10;

  private static final Pattern NOTE =
      Pattern.compile("(?is)```|\\(?\\d+ rows?( affected| selected)?\\)?\\.?|\\x1A+");
  private static final Pattern REMARK =
      Pattern.compile("(?is)(#|//|\\*|\u00A9|(source|notes?|generated|exported)\\b).*");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt(summe)?|totale|totaal) ?:?");

  private Footer() {}

  /** The offset of the last lines that the user skips. Empty lines do not count. */
  static long skipping(Opening opening, long start, long lines) {
    if (lines == 0) {
      return Long.MAX_VALUE;
    }
    for (long back = TAIL_BYTES; ; back *= 16) {
      long from = opening.file().isPlain() ? Math.max(start, opening.length() - back) : start;
      Deque<Long> last = lastLines(opening.file(), from, from > start, lines);
      if (last.size() == lines || from == start) {
        return last.size() == lines ? last.getFirst() : start;
      }
    }
  }

  private static Deque<Long> lastLines(TextFile file, long from, boolean midLine, long count) {
    Deque<Long> starts = new ArrayDeque<>();
    file.visitLines(
        from,
        (offset, empty) -> {
          if (!empty && !(midLine && offset == from)) {
            starts.add(offset);
          }
          if (starts.size() > count) {
            starts.removeFirst();
          }
          return true;
        });
    return starts;
  }

  /**
   * The offset of what follows the table, or the greatest one if nothing does. The end of a long
   * compressed file is not looked at.
   *
   * @param body the first rows after the header
   */
  static long detect(
      Opening opening,
      Dialect dialect,
      List<Row> body,
      Probe probe,
      CsvOptions options,
      Warnings warnings) {
    if (!opening.measured() || body.size() < 2) {
      return Long.MAX_VALUE;
    }
    TextFile file = opening.file();
    List<Row> tail = tail(opening, dialect, body.get(0).end(), probe);
    int width = body.get(0).width();
    boolean typedFirst = body.get(0).get(0).isTyped();
    int footer = tail.size();
    for (int i = tail.size() - 1; i >= 0; i--) {
      Row row = tail.get(i);
      String text = row.get(0).text();
      boolean remark = REMARK.matcher(text).matches();
      boolean alone = row.extent() == 1 && row.get(0).isText() && width > 1;
      if (footer == i + 1
          && row.width() == 1
          && (NOTE.matcher(text).matches() || (alone && remark))) {
        footer = i;
      } else if (!alone || !(row.width() < width || typedFirst || remark)) {
        break;
      } else if (row.apart()) {
        footer = i;
      }
    }
    if (footer > 0 && isTotal(tail.get(footer - 1))) {
      Row total = tail.get(footer - 1);
      if (fitsAmong(total, body)) {
        warnings.aboutFile(
            file,
            "total",
            ("the last row, '%s', looks like a total but was read as data. To pass over it, set"
                    + " skip_footer")
                .formatted(total.shown()));
      } else {
        footer--;
      }
    }
    if (footer == tail.size()) {
      boolean oneTyped = width == 1 && typedFirst && footer > 0 && options.skipEmptyRows == null;
      return oneTyped ? beforeEmptyLines(opening, tail.get(footer - 1), warnings) : Long.MAX_VALUE;
    }
    warnings.aboutFile(
        file,
        "footer",
        ("the lines from '%s' on were taken for a footer and passed over. To read them as data, set"
                + " skip_footer => 0")
            .formatted(tail.get(footer).shown()));
    return tail.get(footer).start();
  }

  /** In one column of numbers or dates, empty lines are NULLs only until the last value. */
  private static long beforeEmptyLines(Opening opening, Row last, Warnings warnings) {
    if (last.end() == opening.length()
        || !lastLines(opening.file(), last.end(), false, 1).isEmpty()) {
      return Long.MAX_VALUE;
    }
    warnings.aboutFile(
        opening.file(),
        "last lines",
        "the empty lines at the end were passed over. To read them as NULLs, set skip_empty_rows"
            + " => FALSE");
    return last.end();
  }

  /** The last rows, as far back as each is a line of its own and so cannot be inside quotes. */
  private static List<Row> tail(Opening opening, Dialect dialect, long start, Probe probe) {
    TextFile file = opening.file();
    long from = Math.max(start, opening.length() - TAIL_BYTES);
    List<Long> lines = List.copyOf(lastLines(file, from, from > start, LOOKED_AT_LINES));
    long first = lines.isEmpty() ? -1 : probe.firstOfBalanced(file, dialect, lines);
    if (first < 0) {
      return List.of();
    }
    // Starting at the end of the row before shows whether an empty line comes first.
    boolean fromStart = from == start && lines.size() < LOOKED_AT_LINES && first == lines.get(0);
    List<Row> rows = probe.rows(file, dialect, fromStart ? start : first);
    return probe.reachedEnd() ? rows : List.of();
  }

  private static boolean isTotal(Row row) {
    return row.values().stream().anyMatch(value -> value.category() == Category.NUMBER)
        && row.values().stream()
            .filter(value -> !value.text().isEmpty())
            .limit(1)
            .allMatch(value -> TOTAL.matcher(value.text()).matches());
  }

  /** A row could be data unless it has text among numbers or dates. */
  private static boolean fitsAmong(Row total, List<Row> body) {
    List<Row> others = body.stream().filter(row -> row.start() < total.start()).toList();
    return IntStream.range(0, total.width())
        .filter(i -> total.get(i).isText())
        .mapToObj(i -> Row.categoryOf(others, i))
        .noneMatch(usual -> usual == Category.NUMBER || usual == Category.TIME);
  }
}
