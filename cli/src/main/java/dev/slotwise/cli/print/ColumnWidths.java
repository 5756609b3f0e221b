package dev.slotwise.cli.print;

import dev.slotwise.Column;
import java.util.Arrays;
import java.util.List;

/** Shares a line among columns. Text gives way; a number, date or time is never cut. */
final class ColumnWidths {
  static final String SEPARATOR = " | ";

  /** Text that is cut shorter than this says too little, so a column is left out instead. */
  private static final int NARROWEST_TEXT = 12;

  /** Once columns are left out anyway, those that stay should be worth reading. */
  private static final int READABLE_TEXT = 24;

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
    int[] widths = least.clone();
    int room = line;
    if (widths.length > 1 && total(widths) > line) {
      room -= SEPARATOR.length() + 1;
      int shown = 0;
      for (long used = -SEPARATOR.length(); shown < widths.length; shown++) {
        widths[shown] = Math.max(least[shown], Math.min(wanted[shown], READABLE_TEXT));
        used += SEPARATOR.length() + widths[shown];
        if (shown > 0 && used > room) {
          break;
        }
      }
      widths = Arrays.copyOf(widths, shown);
    }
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
