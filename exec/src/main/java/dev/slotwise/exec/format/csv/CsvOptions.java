package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. What is null is detected.
 *
 * @param skip the lines to pass over at the start of each file
 * @param sampleRows the rows of each file that types are detected from
 */
record CsvOptions(
    @Nullable Boolean header,
    @Nullable Delimiter delimiter,
    Map<String, Type> types,
    boolean allVarchar,
    String nullString,
    long skip,
    @Nullable Long sampleRows) {

  private static final List<String> NAMES =
      List.of("all_varchar", "delimiter", "header", "nullstr", "sample_size", "skip", "types");

  private static final Pattern TYPED_COLUMN =
      Pattern.compile(
          "\\s*+(?:\"((?:[^\"]++|\"\")*+)\"|([^,]+?))\\s++(\\w++)\\s*+"
              + "(?:\\(\\s*(\\d{1,9})\\s*(?:,\\s*(\\d{1,9})\\s*)?\\))?\\s*+(?:,|$)");

  static CsvOptions of(Map<String, Object> given) {
    Map<String, Object> options = new HashMap<>();
    given.forEach(
        (written, value) -> {
          String name = written.equals("delim") || written.equals("sep") ? "delimiter" : written;
          if (!NAMES.contains(name)) {
            throw bad("There is no CSV option '" + name + "', only " + String.join(", ", NAMES));
          } else if (options.put(name, value) != null) {
            throw bad("The CSV option " + name + " is given twice");
          }
        });
    String delimiter = get(options, "delimiter", String.class, "a string");
    String types = get(options, "types", String.class, "a string");
    Long skip = get(options, "skip", Long.class, "a whole number");
    Long sample = get(options, "sample_size", Long.class, "a whole number");
    if (skip != null && skip < 0) {
      throw bad("The CSV option skip is a number of lines, not " + skip);
    } else if (sample != null && sample < 1 && sample != -1) {
      throw bad("The CSV option sample_size is a number of rows, or -1 for all, not " + sample);
    }
    return new CsvOptions(
        get(options, "header", Boolean.class, "TRUE or FALSE"),
        delimiter == null ? null : delimiter(delimiter),
        types == null ? Map.of() : types(types),
        Boolean.TRUE.equals(get(options, "all_varchar", Boolean.class, "TRUE or FALSE")),
        Objects.requireNonNullElse(get(options, "nullstr", String.class, "a string"), ""),
        skip == null ? 0 : skip,
        sample != null && sample == -1 ? Long.valueOf(Long.MAX_VALUE) : sample);
  }

  private static <T> @Nullable T get(
      Map<String, Object> options, String name, Class<T> type, String expected) {
    Object value = options.get(name);
    if (value != null && !type.isInstance(value)) {
      throw bad("The CSV option " + name + " takes " + expected + ", not " + value);
    }
    return type.cast(value);
  }

  private static Delimiter delimiter(String written) {
    boolean padded = written.length() == 2 && written.charAt(0) != ' ' && written.endsWith(" ");
    String text = written.equals("\\t") ? "\t" : written;
    if ((text.length() != 1 && !padded)
        || text.charAt(0) > 127
        || "\"\r\n".indexOf(text.charAt(0)) >= 0) {
      throw bad(
          "A CSV delimiter is one ASCII character other than a quote or a line end, not '%s'"
              .formatted(written));
    }
    return new Delimiter((byte) text.charAt(0), padded);
  }

  private static Map<String, Type> types(String text) {
    Map<String, Type> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Matcher item = TYPED_COLUMN.matcher(text);
    for (int at = 0; at < text.length(); at = item.end()) {
      if (!item.region(at, text.length()).lookingAt()) {
        throw bad(
            "The CSV option types looks like 'zip STRING, price DECIMAL(10,2)', not '%s'"
                .formatted(text));
      }
      String name = item.group(1) == null ? item.group(2) : item.group(1).replace("\"\"", "\"");
      if (types.put(name, type(item.group(3), item.group(4), item.group(5))) != null) {
        throw bad("The CSV option types names '" + name + "' twice");
      }
    }
    return types;
  }

  private static Type type(String name, @Nullable String precision, @Nullable String scale) {
    return switch (name.toUpperCase(Locale.ROOT)) {
      case "BOOL", "BOOLEAN" -> Type.BOOL;
      case "INT64", "INT", "INTEGER", "BIGINT", "SMALLINT", "TINYINT" -> Type.INT64;
      case "FLOAT64", "DOUBLE", "FLOAT", "REAL" -> Type.FLOAT64;
      case "DECIMAL", "NUMERIC" ->
          precision == null
              ? Type.NUMERIC
              : Type.decimal(
                  Integer.parseInt(precision), scale == null ? 0 : Integer.parseInt(scale));
      case "STRING", "VARCHAR", "TEXT" -> Type.STRING;
      case "BYTES" -> Type.BYTES;
      case "DATE" -> Type.DATE;
      case "TIME" -> Type.TIME;
      case "DATETIME" -> Type.DATETIME;
      case "TIMESTAMP" -> Type.TIMESTAMP;
      default -> throw bad("The CSV option types has the unknown type " + name);
    };
  }

  static QueryException bad(String message) {
    return new QueryException(SqlState.BAD_ARGUMENT, message);
  }
}
