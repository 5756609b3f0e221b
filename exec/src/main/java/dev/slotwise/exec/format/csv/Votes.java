package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.spelling.Category;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How one row compares with the columns of numbers, dates and booleans below it.
 *
 * @param like its values that are of a kind with their columns
 * @param unlike those that are not, as names are not
 * @param years those that look like years, above numbers that do not
 */
record Votes(int like, int unlike, List<Integer> years) {
  private static final int LARGEST_STEP = 10;

  static Votes of(List<Row> rows, int index) {
    Row row = rows.get(index);
    List<Row> below = rows.subList(index + 1, rows.size());
    int like = 0;
    int unlike = 0;
    List<Integer> years = new ArrayList<>();
    for (int i = 0; i < row.width(); i++) {
      int column = i;
      Category own = row.get(i).category();
      Category others = Row.categoryOf(below, i);
      if (own == Category.MISSING || others == Category.TEXT) {
        continue;
      }
      if (others == Category.MISSING) {
        like += below.isEmpty() && (own == Category.NUMBER || own == Category.TIME) ? 1 : 0;
      } else if (own != others || standsOut(row.get(i), below, i)) {
        unlike++;
      } else if (isYear(row.get(i)) && below.stream().noneMatch(r -> isYear(r.get(column)))) {
        years.add(Integer.valueOf(row.get(i).text()));
      } else {
        like++;
      }
    }
    return new Votes(like, unlike, years);
  }

  /** A number may be a name in quotes that no value needs, and a name may be t, f or no. */
  private static boolean standsOut(Row.Value value, List<Row> below, int column) {
    List<Row.Value> typed =
        below.stream().map(row -> row.get(column)).filter(Row.Value::isTyped).toList();
    if (value.category() == Category.TRUTH) {
      return !isTrueOrFalse(value) && typed.stream().allMatch(Votes::isTrueOrFalse);
    }
    return value.quoted()
        && value.text().matches("\\w+")
        && typed.stream().noneMatch(Row.Value::quoted);
  }

  private static boolean isTrueOrFalse(Row.Value value) {
    return value.text().equalsIgnoreCase("true") || value.text().equalsIgnoreCase("false");
  }

  private static boolean isYear(Row.Value value) {
    return value.text().length() == 4 && value.text().matches("(19|20)\\d\\d");
  }

  /** Whether the row can only be names. */
  boolean showNames() {
    return like == 0 && (unlike > 0 || showYears());
  }

  boolean showData() {
    return unlike == 0 && !showNames() && (like > 0 || !years.isEmpty());
  }

  /** Whether the columns below are all text, or empty. */
  boolean showNothing() {
    return like == 0 && unlike == 0 && years.isEmpty();
  }

  private boolean showYears() {
    return years.size() > 1
        && IntStream.range(1, years.size())
            .map(i -> Math.abs(years.get(i) - years.get(i - 1)))
            .allMatch(step -> step > 0 && step <= LARGEST_STEP);
  }
}
