package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.spelling.Category;
import dev.slotwise.exec.format.text.TextFile;
import dev.slotwise.exec.format.text.Warnings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tells whether a table's first row names its columns, and whether the next gives their units. */
final class Header {
  private Header() {}

  /**
   * The rows before the data: 0 if there is no header, and 2 if units follow it. The table starts
   * after any titles, and is not empty.
   */
  static int rows(List<Row> table, CsvOptions options, TextFile file, Warnings warnings) {
    if (options.header != null) {
      return options.header ? 1 : 0;
    }
    Row first = table.get(0);
    Votes votes = Votes.of(table, 0);
    if (repeatsNames(first, options.names)) {
      return 1;
    } else if (votes.showNothing()) {
      return options.names.isEmpty() && mayBeNames(table) ? 1 : 0;
    } else if (numbersColumns(table, votes)) {
      warnOfGuess(first, true, file, warnings);
      return 1;
    } else if (votes.unlike() > 0 && votes.unlike() <= votes.like()) {
      throw doubt(file, first, "the first row may be names or data. Set header => TRUE or FALSE");
    }
    boolean present = !votes.showData();
    if (votes.unlike() == 0 && votes.like() == 0) {
      warnOfGuess(first, present, file, warnings);
    }
    return !present ? 0 : hasUnits(table, file, warnings) ? 2 : 1;
  }

  private static void warnOfGuess(Row first, boolean names, TextFile file, Warnings warnings) {
    warnings.aboutFile(
        file,
        "header",
        "the first row, '%s', was read as %s. If that is wrong, set header => %s"
            .formatted(first.shown(), names ? "names" : "data", names ? "FALSE" : "TRUE"));
  }

  /** Whether the first row counts 0, 1, 2 beside a name, or above nothing but fractions. */
  private static boolean numbersColumns(List<Row> table, Votes votes) {
    Row first = table.get(0);
    int[] columns = IntStream.range(0, first.width()).filter(i -> first.get(i).isTyped()).toArray();
    int from = columns.length > 1 && first.get(columns[0]).text().equals("1") ? 1 : 0;
    if (table.size() < 2
        || columns.length < 2
        || !IntStream.range(0, columns.length)
            .allMatch(i -> first.get(columns[i]).text().equals(String.valueOf(from + i)))) {
      return false;
    }
    return votes.unlike() > 0
        || (from == 0
            && Arrays.stream(columns).allMatch(i -> table.get(1).get(i).text().contains(".")));
  }

  private static boolean repeatsNames(Row row, List<String> names) {
    return names.stream().anyMatch(name -> !name.isEmpty())
        && IntStream.range(0, names.size())
            .allMatch(i -> names.get(i).equalsIgnoreCase(row.get(i).text()));
  }

  /**
   * Where every column is text, the first row is a header unless it is one value with a line break,
   * or its values come again below.
   */
  private static boolean mayBeNames(List<Row> table) {
    Row first = table.get(0);
    if (first.width() == 1) {
      return first.get(0).text().lines().count() < 2;
    }
    List<Row> below = table.stream().filter(row -> !row.texts().equals(first.texts())).toList();
    return IntStream.range(0, first.width())
        .filter(i -> !first.get(i).text().isEmpty())
        .noneMatch(
            i ->
                below.stream().filter(r -> r.get(i).text().equals(first.get(i).text())).count()
                    > 1);
  }

  private static boolean hasUnits(List<Row> table, TextFile file, Warnings warnings) {
    if (table.size() > 2 && table.get(1).texts().stream().allMatch(text -> text.matches("-*"))) {
      return passesOver(table.get(1), file, warnings);
    }
    Votes votes = table.size() > 2 ? Votes.of(table, 1) : null;
    if (votes == null || votes.like() > 0 || votes.unlike() == 0) {
      return false;
    }
    Row second = table.get(1);
    List<Row> below = table.subList(2, table.size());
    long overText =
        IntStream.range(0, second.width())
            .filter(i -> second.get(i).isText() && Row.categoryOf(below, i) == Category.TEXT)
            .count();
    boolean bracketed = second.texts().stream().allMatch(text -> text.matches("|\\[.*]|\\(.*\\)"));
    boolean brief = second.values().stream().allMatch(v -> !v.isTyped() && v.text().length() <= 12);
    if (bracketed
        || (brief && overText == 0 && (votes.unlike() > 1 || second.filled() < second.width()))) {
      return passesOver(second, file, warnings);
    } else if (votes.unlike() > 1 && !second.texts().equals(table.get(0).texts())) {
      throw doubt(
          file,
          table.get(0),
          "this row and the next both look like headers. Set skip to start at the second, or"
              + " header => TRUE to read the second as data");
    }
    return false;
  }

  private static boolean passesOver(Row units, TextFile file, Warnings warnings) {
    warnings.aboutFile(
        file,
        "units",
        ("the row below the header, '%s', was taken for units or a rule and passed over. To read it"
                + " as data, set header => TRUE")
            .formatted(units.shown()));
    return true;
  }

  private static QueryException doubt(TextFile file, Row row, String reason) {
    return file.errorAt(SqlState.BAD_FILE, row.start(), reason);
  }
}
