package dev.slotwise.exec.format.csv;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells whether a file's first row names its columns, from what kinds of values lie below it. */
final class Header {
  private final List<ColumnGuess> first;
  private final List<ColumnGuess> second;
  private final List<ColumnGuess> rest;

  /** The columns whose value in one row is, and is not, of a kind with the typed values below. */
  private record Votes(int like, int unlike) {}

  /** Takes the guesses from the first row, from the second, and from some rows after those. */
  Header(List<ColumnGuess> first, List<ColumnGuess> second, List<ColumnGuess> rest) {
    this.first = first;
    this.second = second;
    this.rest = rest;
  }

  private static Votes vote(List<ColumnGuess> row, List<List<ColumnGuess>> below) {
    int like = 0;
    int unlike = 0;
    for (int i = 0; i < row.size(); i++) {
      ColumnGuess column = new ColumnGuess();
      for (List<ColumnGuess> part : below) {
        column.include(part.get(i));
      }
      if (row.get(i).isEmpty() || column.isText()) {
        continue;
      }
      if (row.get(i).resembles(column)) {
        like++;
      } else if (!column.isEmpty()) {
        unlike++;
      }
    }
    return new Votes(like, unlike);
  }

  /** Why the rows do not settle it, and what to set; or null if they do. */
  @Nullable String doubt() {
    Votes top = vote(first, List.of(second, rest));
    Votes next = vote(second, List.of(rest));
    if (top.like() == 0 && leavesMostColumnsUnnamed()) {
      return "the first row looks like a title. Set skip => the number of lines above the header,"
          + " or else header => TRUE or FALSE";
    } else if (top.like() == 0 && next.like() == 0 && next.unlike() > 1) {
      return "the first two rows both look like headers. Set skip => 1 to use the second, or"
          + " skip => 2 to use neither, or header => TRUE to read the second as data";
    } else if (top.unlike() > 0 && top.unlike() <= top.like()) {
      return "the first row may be names or data. Set header => TRUE or FALSE";
    }
    return null;
  }

  /** The first column is not counted: it holds a title, or else is often an index with no name. */
  private boolean leavesMostColumnsUnnamed() {
    int filled = 0;
    int unnamed = 0;
    for (int i = 1; i < first.size(); i++) {
      if (!second.get(i).isEmpty() || !rest.get(i).isEmpty()) {
        filled++;
        unnamed += first.get(i).isEmpty() ? 1 : 0;
      }
    }
    return 2 * unnamed > filled;
  }

  /** Where every column is text, the first row is a header unless it has a line break. */
  boolean isPresent(List<String> firstRow) {
    Votes top = vote(first, List.of(second, rest));
    if (top.like() > 0 || top.unlike() > 0) {
      return top.unlike() > top.like();
    }
    return firstRow.stream().noneMatch(name -> name.contains("\n") || name.contains("\r"));
  }
}
