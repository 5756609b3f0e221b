package dev.slotwise.exec.format.csv;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells spaces that lay out a file from spaces that belong to its values.
 *
 * @param columns those whose values are padded
 * @param strays for some other columns, a value with spaces that look like a slip
 */
record Padding(BitSet columns, Map<Integer, String> strays) {
  static final Padding NONE = new Padding(new BitSet(), Map.of());

  /** {@code body} is the rows of {@code table} that are data. */
  static Padding detect(List<Row> table, List<Row> body, boolean header, int width) {
    Padding padding = new Padding(new BitSet(), new HashMap<>());
    boolean everywhere = isEverywhere(table, header);
    for (int column = 0; column < width; column++) {
      List<Row.Value> padded = values(body, column).filter(Row.Value::isPadded).toList();
      if (everywhere || isIn(body, column)) {
        padding.columns.set(column);
      } else if (!padded.isEmpty() && padded.size() <= Math.max(1, body.size() / 20)) {
        padding.strays.put(column, padded.get(0).text());
      }
    }
    return padding;
  }

  /** Whether the first row, or a column of numbers or dates, shows that the file is padded. */
  private static boolean isEverywhere(List<Row> table, boolean header) {
    Row first = table.get(0);
    List<Row.Value> later = first.values().subList(1, Math.max(1, first.extent()));
    if (later.stream().anyMatch(Row.Value::leads)
        && later.stream().allMatch(value -> value.leads() || value.quoted())
        && (header || later.size() > 1)) {
      return true;
    }
    return IntStream.range(0, first.width())
        .anyMatch(
            column -> {
              List<Row.Value> typed = values(table, column).filter(Row.Value::isTyped).toList();
              long padded = typed.stream().filter(Row.Value::isPadded).count();
              return padded > 0 && (2 * padded >= typed.size() || haveOneSize(typed));
            });
  }

  /** Whether all of a column's values are padded, or are padded to one size. */
  private static boolean isIn(List<Row> body, int column) {
    List<Row.Value> values = values(body, column).toList();
    return values.size() > 1
        && (values.stream().allMatch(Row.Value::isPadded)
            || (values.stream().anyMatch(Row.Value::trails) && haveOneSize(values)));
  }

  private static boolean haveOneSize(List<Row.Value> values) {
    return values.stream().allMatch(value -> value.size() == values.get(0).size());
  }

  private static Stream<Row.Value> values(List<Row> rows, int column) {
    return rows.stream()
        .map(row -> row.get(column))
        .filter(value -> !value.quoted() && !value.text().isEmpty());
  }
}
