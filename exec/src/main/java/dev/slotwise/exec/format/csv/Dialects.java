package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.spelling.Category;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.Warnings;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the delimiter, quote and escape of one file, as far as the options leave them open. */
final class Dialects {
  /** The first wins a tie. Commas are last, because they also occur in numbers and in prose. */
  private static final String DELIMITERS = "\t;|,";

  private static final int FIRST_BYTES = 16 << 10;

  private final Probe probe;
  private final CsvOptions options;
  private final TextFile file;
  private final long start;
  private final BitSet present;

  Dialects(Probe probe, CsvOptions options, TextFile file, long start) {
    this.probe = probe;
    this.options = options;
    this.file = file;
    this.start = start;
    this.present = probe.characters(file, start);
  }

  /** {@code stated} is the delimiter, if that is known. Quotes are checked up to {@code end}. */
  Dialect detect(@Nullable Byte stated, long end, Warnings warnings) {
    Dialect dialect = withQuoting(stated != null ? stated : delimiter(), end);
    String guess = null;
    if (options.escape == null && dialect.escape() != dialect.quote()) {
      guess = "a backslash was taken to escape quotes. If that is wrong, set escape";
    } else if (options.quote == null && dialect.quote() != '"') {
      guess =
          (dialect.quote() == '\''
                  ? "single quotes were taken to enclose values"
                  : "quotes were read as ordinary text, since they do not enclose values")
              + ". If that is wrong, set quote";
    }
    if (guess != null) {
      warnings.aboutFile(file, "quotes", guess);
    }
    return dialect;
  }

  private byte delimiter() {
    byte best = ',';
    double bestScore = 0;
    List<Row> bestRows = List.of();
    for (byte candidate : DELIMITERS.getBytes(StandardCharsets.US_ASCII)) {
      if (present.get(candidate) && (options.quote == null || options.quote != candidate)) {
        List<Row> rows = rows(candidate);
        double score = score(rows, probe.failure() != null);
        score += score == 0 ? 0 : candidate == '\t' ? 0.2 : candidate == ';' ? 0.1 : 0;
        if (score > bestScore) {
          best = candidate;
          bestScore = score;
          bestRows = rows;
        }
      }
    }
    if (bestRows.isEmpty() || bestRows.get(0).width() > 1) {
      return bestRows.isEmpty() && isOneColumnOfNumbers() ? (byte) ';' : best;
    } else if (best == ',') {
      return isOneColumnOfNumbers() ? (byte) ';' : best;
    }
    // One name above values that hold the character, unless the name is a title.
    return Titles.count(bestRows) == 0 && Row.usualWidth(rows((byte) ',')) == 1 ? (byte) ',' : best;
  }

  /** Whether there is one name, and then numbers whose commas are their own. */
  private boolean isOneColumnOfNumbers() {
    if (!present.get(',') || present.get(';') || present.get('"')) {
      return false;
    }
    List<Row> rows = rows((byte) ';');
    return rows.size() > 1
        && rows.get(0).get(0).category() == Category.TEXT
        && !rows.get(0).get(0).text().contains(",")
        && rows.stream().skip(1).allMatch(row -> !row.get(0).isText())
        && rows.stream().skip(1).anyMatch(row -> row.get(0).isTyped());
  }

  private List<Row> rows(byte delimiter) {
    return probe.rows(file, withQuoting(delimiter, start + FIRST_BYTES), start);
  }

  /** A good delimiter gives rows of one width, from the first on, with whole numbers and dates. */
  private static double score(List<Row> rows, boolean malformed) {
    List<Row> split = rows.stream().filter(row -> row.width() > 1).toList();
    int width = Row.usualWidth(split);
    List<Row> even = split.stream().filter(row -> row.width() == width).toList();
    double evenness = even.size() / (rows.size() + (malformed ? 1.0 : 0.0));
    if (even.isEmpty() || (rows.get(0).width() == 1 && evenness < 0.4)) {
      return 0;
    }
    boolean fromTheTop =
        rows.stream()
            .limit(2)
            .allMatch(row -> row.width() > 1 && Math.abs(row.width() - width) <= 1);
    long typed =
        even.stream().flatMap(row -> row.values().stream()).filter(Row.Value::isTyped).count();
    return evenness
        + (fromTheTop ? 0.4 : 0)
        + 0.5 * (double) typed / (even.size() * (double) width);
  }

  /** The first way of quoting in which the text is well formed, or else the standard one. */
  private Dialect withQuoting(byte delimiter, long end) {
    byte quote = options.quote != null ? options.quote : (byte) '"';
    Dialect standard =
        new Dialect(delimiter, quote, options.escape != null ? options.escape : quote);
    List<Dialect> choices = new ArrayList<>(List.of(standard));
    if (options.quote == null && present.get('\'') && !present.get('"') && quotesSingly(standard)) {
      choices.add(0, standard.withQuote((byte) '\''));
    }
    if (options.escape == null && quote != Dialect.NO_QUOTE && delimiter != '\\') {
      choices.add(standard.withEscape((byte) '\\'));
    }
    if (options.quote == null && delimiter == '\t') {
      choices.add(standard.withQuote(Dialect.NO_QUOTE));
    }
    return choices.stream()
        .filter(choice -> probe.isWellFormed(file, choice, start, end))
        .findFirst()
        .orElse(standard);
  }

  /** Whether most rows have a value with a single quote at each end. */
  private boolean quotesSingly(Dialect standard) {
    List<Row> rows = probe.rows(file, standard.withQuote((byte) '\''), start);
    long quoting =
        rows.stream().filter(row -> row.values().stream().anyMatch(Row.Value::quoted)).count();
    return quoting > 1 && 2 * quoting > rows.size();
  }
}
