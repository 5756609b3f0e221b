package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.text.Opening;
import dev.slotwise.exec.format.text.Sampling;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.TextLayout;
import dev.slotwise.exec.format.text.Warnings;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where the table in one file is, and how its rows are laid out.
 *
 * @param names one for each column; empty for a column that has none, and none for an empty file
 * @param named how many of the first columns are there even if they hold no value
 * @param quotesAll whether even numbers and empty fields have quotes, so that they mean nothing
 */
record Structure(
    TextLayout.Body body,
    Dialect dialect,
    RowShape shape,
    List<String> names,
    int named,
    boolean hasHeader,
    Padding padding,
    boolean quotesAll) {

  /** Excel's way to state the delimiter. It keeps the line when it saves such a file. */
  private static final Pattern STATED_DELIMITER =
      Pattern.compile("(?i)(\"?)sep=([\\p{Punct}\\t &&[^\"]])\\1\\2*(\r\n|\r|\n|$)");

  static Structure detect(Opening opening, CsvOptions options, Sampling sampling, Probe probe) {
    TextFile file = opening.file();
    Warnings warnings = sampling.warnings;
    Matcher line = STATED_DELIMITER.matcher(opening.head());
    Byte stated = options.delimiter;
    long start = opening.start();
    if (line.lookingAt()) {
      stated = stated != null ? stated : Byte.valueOf((byte) line.group(2).charAt(0));
      start += line.end();
    }
    if (options.skip != null && options.skip > 0) {
      start = afterLines(file, opening.start(), options.skip);
    }
    long sampleEnd = sampling.end(new TextLayout.Body(file, start, Long.MAX_VALUE));
    Dialect dialect = new Dialects(probe, options, file, start).detect(stated, sampleEnd, warnings);
    List<Row> rows = probe.rows(file, dialect, start);
    if (rows.isEmpty()) {
      if (probe.failure() != null) {
        throw probe.failure();
      }
      TextLayout.Body none = new TextLayout.Body(file, 0, 0);
      return new Structure(none, dialect, RowShape.ANY, List.of(), 0, false, Padding.NONE, false);
    }
    boolean findsTitles = options.skip == null && !Boolean.FALSE.equals(options.header);
    int titles = findsTitles ? Titles.count(rows) : 0;
    if (titles > 0) {
      warnings.aboutFile(
          file,
          "title",
          ("the lines before line %d, from '%s' on, were taken for a title and passed over. If that"
                  + " is wrong, set skip")
              .formatted(file.place(rows.get(titles).start()).line(), rows.get(0).shown()));
      start = rows.get(titles).start();
    }
    List<Row> table = rows.subList(titles, rows.size());
    int header = Header.rows(table, options, file, warnings);
    start = header > 0 ? table.get(header - 1).end() : start;
    List<Row> first = table.subList(header, table.size());
    long end =
        options.skipFooter != null
            ? Footer.skipping(opening, start, options.skipFooter)
            : Footer.detect(opening, dialect, first, probe, options, warnings);
    return of(
        new TextLayout.Body(file, start, end),
        dialect,
        options,
        table,
        header > 0,
        first.stream().filter(row -> row.start() < end).toList());
  }

  private static Structure of(
      TextLayout.Body body,
      Dialect dialect,
      CsvOptions options,
      List<Row> table,
      boolean header,
      List<Row> rows) {
    Row top = table.get(0);
    List<String> names = options.names;
    int named = names.size();
    if (names.isEmpty()) {
      int widest = rows.stream().mapToInt(Row::width).max().orElse(0);
      int width = options.nullPadding ? Math.max(top.width(), widest) : top.width();
      names = IntStream.range(0, width).mapToObj(i -> header ? top.get(i).text() : "").toList();
      named = Math.max(1, header ? top.extent() : width - 1);
    }
    int width = names.size();
    RowShape shape =
        new RowShape(
            width,
            options.nullPadding ? 1 : header ? named : width,
            Math.max(width, Row.usualWidth(rows)),
            options.skipEmptyRows);
    return new Structure(
        body,
        dialect,
        shape,
        names,
        named,
        header,
        Padding.detect(table, rows, header, width),
        quotesAll(table, header));
  }

  private static boolean quotesAll(List<Row> table, boolean header) {
    List<Row.Value> values = table.stream().flatMap(row -> row.values().stream()).toList();
    return values.stream().allMatch(Row.Value::quoted)
        && ((header && table.get(0).width() > 1) || values.stream().anyMatch(Row.Value::isTyped));
  }

  private static long afterLines(TextFile file, long from, long count) {
    long[] found = {0, Long.MAX_VALUE / 2};
    file.visitLines(
        from,
        (offset, empty) -> {
          if (found[0]++ == count) {
            found[1] = offset;
          }
          return found[0] <= count;
        });
    return found[1];
  }
}
