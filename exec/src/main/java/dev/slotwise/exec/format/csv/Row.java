package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.spelling.Category;
import dev.slotwise.exec.format.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One of the first or last rows of a file that are not empty, for working out its structure.
 *
 * @param start the offset of the row, and {@code end} that of the next
 * @param apart whether an empty row is just above it
 */
record Row(long start, long end, boolean apart, List<Value> values) {
  /**
   * One field.
   *
   * @param text its start, with no quotes or white space around it
   * @param size its bytes, padding included
   */
  record Value(
      String text, Category category, boolean quoted, boolean leads, boolean trails, int size) {
    static final Value NONE = new Value("", Category.MISSING, false, false, false, 0);

    boolean isPadded() {
      return leads || trails;
    }

    boolean isText() {
      return category == Category.TEXT;
    }

    boolean isTyped() {
      return category != Category.TEXT && category != Category.MISSING;
    }
  }

  int width() {
    return values.size();
  }

  Value get(int column) {
    return column < width() ? values.get(column) : Value.NONE;
  }

  int filled() {
    return (int) values.stream().filter(value -> !value.text().isEmpty()).count();
  }

  /** The fields up to the last that is not empty. */
  int extent() {
    int extent = width();
    while (extent > 0 && get(extent - 1).text().isEmpty()) {
      extent--;
    }
    return extent;
  }

  List<String> texts() {
    return values.stream().map(Value::text).toList();
  }

  /** The row as a message quotes it. */
  String shown() {
    return Texts.shortened(
        texts().stream().filter(text -> !text.isEmpty()).collect(Collectors.joining(" ")));
  }

  /** The commonest number of fields, and of equally common ones the largest. */
  static int usualWidth(List<Row> rows) {
    Map<Integer, Long> counts =
        rows.stream().collect(Collectors.groupingBy(Row::width, Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** What most values of a column look like. */
  @SuppressWarnings("EnumOrdinal") // It only indexes arrays of counts.
  static Category categoryOf(List<Row> rows, int column) {
    int[] counts = new int[Category.values().length];
    for (Row row : rows) {
      counts[row.get(column).category().ordinal()]++;
    }
    Category most = Category.MISSING;
    counts[most.ordinal()] = 0;
    for (Category category : Category.values()) {
      most = counts[category.ordinal()] > counts[most.ordinal()] ? category : most;
    }
    return most;
  }
}
