package dev.slotwise.cli.print;

import static dev.slotwise.cli.print.ColumnWidths.SEPARATOR;

import dev.slotwise.Column;
import dev.slotwise.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line for each column of a row, with long values continued on further lines. */
final class RecordPrinter implements Printer {
  private final List<String> names = new ArrayList<>();
  private final int nameWidth;
  private final int valueWidth;
  private final Output out;
  private final Room room;
  private long count;

  RecordPrinter(List<Column> columns, Output out, Room room) {
    this.out = out;
    this.room = room;
    int widest = 0;
    for (Column column : columns) {
      String name = TerminalText.cut(TerminalText.visible(column.name()), room.width() / 2);
      names.add(name);
      widest = Math.max(widest, TerminalText.width(name));
    }
    nameWidth = widest;
    // Two cells hold any character, so every line takes at least one.
    valueWidth = Math.max(2, room.width() - nameWidth - SEPARATOR.length());
  }

  static @Nullable String[] values(Row row) {
    @Nullable String[] values = new String[row.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = row.getString(i);
    }
    return values;
  }

  @Override
  public void row(Row row) throws IOException {
    out.text(room.faint("-- row " + ++count) + "\n");
    print(values(row), Room.ANY);
  }

  @Override
  public void gap(long rows) throws IOException {
    count += rows;
    out.text(room.faint(TerminalText.ELLIPSIS) + "\n");
  }

  @Override
  public void finish() {}

  /** Returns whether a value had more than {@code mostLines}, and was cut. */
  boolean print(@Nullable String[] values, int mostLines) throws IOException {
    boolean cut = false;
    for (int i = 0; i < values.length; i++) {
      String value = values[i];
      List<String> lines = value == null ? List.of(room.faint("NULL")) : lines(value);
      if (lines.size() > mostLines) {
        lines = new ArrayList<>(lines.subList(0, mostLines));
        lines.add(TerminalText.ELLIPSIS);
        cut = true;
      }
      String name = names.get(i);
      String margin = room.bold(name) + " ".repeat(nameWidth - TerminalText.width(name));
      for (String line : lines) {
        out.text(margin + SEPARATOR + line + "\n");
        margin = " ".repeat(nameWidth);
      }
    }
    return cut;
  }

  private List<String> lines(String value) {
    List<String> lines = new ArrayList<>();
    for (String written : value.split("\n", -1)) {
      String text = TerminalText.visible(written);
      int start = 0;
      do {
        int end = TerminalText.endOfFit(text, start, valueWidth);
        lines.add(text.substring(start, end));
        start = end;
      } while (start < text.length());
    }
    return lines;
  }
}
