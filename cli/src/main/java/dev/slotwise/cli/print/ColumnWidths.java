package dev.slotwise.cli.print;

import dev.slotwise.Column;
import java.util.Arrays;
import java.util.List;

/** Shares a line among columns. Text gives way; a number, date or time is never cut. */
final class ColumnWidths {
  static final String SEPARATOR = " | ";

  /** Text that is cut shorter than this says too little, so a column is left out instead. */
  private static final int NARROWEST_TEXT = 12;

  private final boolean[] yields;
  private final int[] wanted;
  private final int[] least;

  ColumnWidths(List<Column> columns) {
    yields = new boolean[columns.size()];
    wanted = new int[columns.size()];
    least = new int[columns.size()];
    for (int i = 0; i < yields.length; i++) {
      yields[i] =
          switch (columns.get(i).type()) {
            case STRING, BYTES, JSON, ARRAY, STRUCT -> true;
            default -> false;
          };
      wanted[i] = TerminalText.width(TerminalText.visible(columns.get(i).name()));
      least[i] = Math.min(wanted[i], NARROWEST_TEXT);
    }
  }

  /** Makes room for a value. Widths only grow. */
  void admit(int column, int width) {
    wanted[column] = Math.max(wanted[column], width);
    least[column] =
        Math.max(least[column], yields[column] ? Math.min(width, NARROWEST_TEXT) : width);
  }

  /** Whether every column can have all that it wants. */
  boolean fitWhole(int line) {
    return total(wanted) <= line;
  }

  /** The widths of the first columns, as many as fit. A mark follows if there are more. */
  int[] fit(int line) {
    if (fitWhole(line)) {
      return wanted.clone();
    }
    int shown = least.length;
    int room = line;
    if (shown > 1 && total(least) > line) {
      room -= SEPARATOR.length() + 1;
      long used = least[0];
      for (shown = 1; used + SEPARATOR.length() + least[shown] <= room; shown++) {
        used += SEPARATOR.length() + least[shown];
      }
    }
    int[] widths = Arrays.copyOf(least, shown);
    if (yields[0]) {
      widths[0] = Math.max(1, Math.min(widths[0], room));
    }
    for (long spare = room - total(widths); spare > 0; spare--) {
      int narrowest = narrowestWanting(widths);
      if (narrowest < 0) {
        break;
      }
      widths[narrowest]++;
    }
    return widths;
  }

  private int narrowestWanting(int[] widths) {
    int found = -1;
    for (int i = 0; i < widths.length; i++) {
      if (widths[i] < wanted[i] && (found < 0 || widths[i] < widths[found])) {
        found = i;
      }
    }
    return found;
  }

  private static long total(int[] widths) {
    long total = (long) SEPARATOR.length() * (widths.length - 1);
    for (int width : widths) {
      total += width;
    }
    return total;
  }
}
