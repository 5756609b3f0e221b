package dev.slotwise.exec.format.csv;

import java.util.List;

/** Finds the rows above a table: a title, the details of an export, or names of column groups. */
final class Titles {
  private static final int MOST = 50;

  private Titles() {}

  /**
   * The number of rows before the header, or before the data if there is no header. The header is a
   * row of names that is fuller than any above it, or that is set apart from them.
   */
  static int count(List<Row> rows) {
    List<Row> lower = rows.subList(rows.size() / 2, rows.size());
    int width = Row.usualWidth(lower);
    // A spreadsheet may save any number of empty columns after the table.
    int used = Math.min(width, lower.stream().mapToInt(Row::extent).max().orElse(0));
    int titles = 0;
    int fullest = 0;
    for (int i = 0; i < Math.min(MOST, rows.size()); i++) {
      Row row = rows.get(i);
      Votes votes = Votes.of(rows, i);
      List<Row> above = rows.subList(0, i);
      boolean fits = row.extent() <= width && 2 * row.filled() > used;
      if (fits && votes.showData() && row.width() >= width) {
        return titles == 0 && areNotes(above, row, width) ? i : titles;
      }
      boolean stands = row.filled() > fullest || (row.apart() && row.filled() == fullest);
      if (fits
          && stands
          && i + 1 < rows.size()
          && (votes.showNames() || (titles == 0 && votes.showNothing() && areSparse(above, row)))) {
        titles = i;
      }
      if (row.extent() <= width && !isComment(row)) {
        fullest = Math.max(fullest, row.filled());
      }
      if (votes.showNothing() && fullest >= used && i > 0) {
        break;
      }
    }
    return titles;
  }

  private static boolean isComment(Row row) {
    return row.get(0).text().matches("(?s)(#|//|```).*")
        && (row.width() == 1 || row.get(0).text().contains(" "));
  }

  /** Whether lines above data are prose, rather than the name of a single column. */
  private static boolean areNotes(List<Row> above, Row data, int width) {
    return above.stream()
        .allMatch(
            row ->
                row.width() < width
                    && (isComment(row)
                        || (row.width() == 1
                            && (data.apart() || row.get(0).text().contains(" ")))));
  }

  /** Where every column is text, only the shape of the rows tells a title from a header. */
  private static boolean areSparse(List<Row> above, Row names) {
    return above.stream()
        .allMatch(
            row ->
                (isComment(row) && row.width() != names.width())
                    || (2 * row.filled() <= names.filled()
                        && !row.get(0).text().isEmpty()
                        && (names.apart() || names.width() > 2 || row.width() == names.width())));
  }
}
