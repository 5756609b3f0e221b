package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.spelling.Conventions;
import dev.slotwise.exec.format.text.Sampling;
import dev.slotwise.exec.format.text.TextOptions;
import dev.slotwise.exec.type.Field;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the user has said about some files. What is null is detected. */
final class CsvOptions {
  static final Map<String, String> ALIASES =
      Map.of("delim", "delimiter", "sep", "delimiter", "null", "nullstr");

  private static final List<String> OWN =
      List.of(
          "all_varchar",
          "columns",
          "delimiter",
          "escape",
          "header",
          "names",
          "null_padding",
          "nullstr",
          "quote",
          "skip",
          "skip_empty_rows",
          "skip_footer",
          "trim",
          "types");

  final TextOptions all;
  final Conventions conventions;
  final @Nullable Byte delimiter;
  final @Nullable Byte quote;
  final @Nullable Byte escape;
  final @Nullable Boolean header;
  final @Nullable Boolean trim;
  final @Nullable Boolean skipEmptyRows;
  final @Nullable Long skip;
  final @Nullable Long skipFooter;
  final byte @Nullable [] nullText;
  final boolean allText;
  final boolean nullPadding;

  /** From {@code names} or {@code columns}; empty if neither is given. */
  final List<String> names;

  CsvOptions(Map<String, Object> given) {
    List<String> known =
        Stream.of(OWN, Sampling.OPTIONS, Conventions.OPTIONS).flatMap(List::stream).toList();
    all = new TextOptions("CSV", given, known, ALIASES);
    delimiter = character(all, "delimiter");
    quote = "".equals(all.text("quote")) ? Byte.valueOf(Dialect.NO_QUOTE) : character(all, "quote");
    escape = character(all, "escape");
    Byte quoting = Objects.requireNonNullElse(quote, Dialect.STANDARD.quote());
    if (delimiter != null && (delimiter.equals(quoting) || delimiter.equals(escape))) {
      throw all.bad("delimiter", "cannot be the same as the quote or the escape");
    } else if (quote != null && quote <= ' ' && quote != Dialect.NO_QUOTE) {
      throw all.bad("quote", "cannot be a space or a control character");
    }
    header = all.flag("header");
    trim = all.flag("trim");
    skipEmptyRows = all.flag("skip_empty_rows");
    skip = all.count("skip", 0);
    skipFooter = all.count("skip_footer", 0);
    String nullString = all.text("nullstr");
    nullText = nullString == null ? null : nullString.getBytes(StandardCharsets.UTF_8);
    allText = Boolean.TRUE.equals(all.flag("all_varchar"));
    nullPadding = Boolean.TRUE.equals(all.flag("null_padding"));
    conventions = Conventions.of(all, nullString == null);
    names = names(all);
  }

  private static List<String> names(TextOptions options) {
    String names = options.text("names");
    List<Field> columns = options.fields("columns");
    if (names != null && !columns.isEmpty()) {
      throw options.bad("names", "cannot be given with columns");
    }
    List<String> given =
        names == null
            ? columns.stream().map(Field::name).toList()
            : Arrays.stream(names.split(",", -1)).map(String::strip).toList();
    if (given.size() > Splitter.MOST_COLUMNS) {
      throw options.bad("names", "has more than " + Splitter.MOST_COLUMNS + " columns");
    }
    return given;
  }

  static @Nullable Byte character(TextOptions options, String name) {
    String written = options.text(name);
    if (written == null) {
      return null;
    }
    String text = written.equals("\\t") ? "\t" : written;
    char c = text.length() == 1 ? text.charAt(0) : 0;
    if (c == 0 || c > 127 || c == '\r' || c == '\n') {
      throw options.bad(
          name, "is one ASCII character other than a line end, not '%s'".formatted(written));
    }
    return (byte) c;
  }
}
