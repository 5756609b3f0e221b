package dev.slotwise.cli.print;

import static dev.slotwise.cli.print.ColumnWidths.SEPARATOR;
import static dev.slotwise.cli.print.TerminalText.ELLIPSIS;

import dev.slotwise.Column;
import dev.slotwise.Row;
import dev.slotwise.SqlType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Aligned columns for people. Rows are held a block at a time to find the widths. Values are cut
 * and columns left out only to fit a terminal.
 */
final class TablePrinter implements Printer {
  private static final int BLOCK_ROWS = 1000;
  private static final int BLOCK_CHARACTERS = 1 << 20;

  /** One long value sticks out of its column, rather than padding every other row to its length. */
  private static final int WIDEST_UNCUT = 200;

  private final List<Column> columns;
  private final Output out;
  private final Room room;
  private final boolean fitted;
  private final ColumnWidths sharing;
  private final boolean[] numeric;
  private final List<@Nullable String[]> block = new ArrayList<>();
  private int[] widths = {};
  private int gapBefore = -1;
  private long characters;
  private boolean cut;

  TablePrinter(List<Column> columns, Output out, Room room) {
    this.columns = columns;
    this.out = out;
    this.room = room;
    this.fitted = room.width() != Room.ANY;
    this.sharing = new ColumnWidths(columns);
    this.numeric = new boolean[columns.size()];
    for (int i = 0; i < numeric.length; i++) {
      SqlType type = columns.get(i).type();
      numeric[i] = type == SqlType.INT64 || type == SqlType.FLOAT64 || type == SqlType.DECIMAL;
    }
  }

  @Override
  public void row(Row row) throws IOException {
    if (block.size() == BLOCK_ROWS || characters > BLOCK_CHARACTERS) {
      printBlock();
    }
    @Nullable String[] cells = RecordPrinter.values(row);
    for (int i = 0; i < cells.length; i++) {
      String cell = cells[i];
      int width = TerminalText.width(shown(cell));
      sharing.admit(i, fitted ? width : Math.min(width, WIDEST_UNCUT));
      characters += cell == null ? 0 : cell.length();
    }
    block.add(cells);
  }

  @Override
  public void gap(long rows) {
    gapBefore = block.size();
  }

  @Override
  public void finish() throws IOException {
    boolean oneRow = widths.length == 0 && block.size() == 1 && gapBefore < 0;
    String first = oneRow ? block.get(0)[0] : null;
    // What EXPLAIN returns is laid out already.
    if (first != null && first.contains("\n") && isPlan()) {
      for (String line : first.split("\n", -1)) {
        out.text(TerminalText.visible(line) + "\n");
      }
    } else if (oneRow && !sharing.fitWhole(room.width())) {
      cut = new RecordPrinter(columns, out, room).print(block.get(0), room.rows());
    } else {
      printBlock();
    }
  }

  @Override
  public List<String> omissions() {
    if (widths.length > 0 && widths.length < columns.size()) {
      return List.of(TerminalText.count(columns.size() - widths.length, "column") + " left out");
    }
    return cut ? List.of("long values cut") : List.of();
  }

  private boolean isPlan() {
    return columns.size() == 1 && columns.get(0).name().equals("plan");
  }

  private void printBlock() throws IOException {
    int[] before = widths;
    widths = sharing.fit(room.width());
    if (before.length == 0 || (fitted && !Arrays.equals(before, widths))) {
      out.text(before.length == 0 ? "" : "\n");
      printHeader();
    }
    for (int i = 0; i <= block.size(); i++) {
      if (i == gapBefore) {
        String[] marks = new String[widths.length];
        Arrays.fill(marks, ELLIPSIS);
        printLine(marks, room::faint);
      }
      if (i < block.size()) {
        cut |= printLine(block.get(i), UnaryOperator.identity());
      }
    }
    block.clear();
    gapBefore = -1;
    characters = 0;
  }

  private void printHeader() throws IOException {
    printLine(columns.stream().map(Column::name).toArray(String[]::new), room::bold);
    for (int i = 0; i < widths.length; i++) {
      out.text((i == 0 ? "" : "-+-") + "-".repeat(widths[i]));
    }
    out.text(widths.length < columns.size() ? "-+--\n" : "\n");
  }

  /** Returns whether a cell was cut. */
  private boolean printLine(@Nullable String[] cells, UnaryOperator<String> style)
      throws IOException {
    boolean anyCut = false;
    for (int i = 0; i < widths.length; i++) {
      String whole = shown(cells[i]);
      String text = fitted ? TerminalText.cut(whole, widths[i]) : whole;
      anyCut |= !text.equals(whole);
      boolean last = i == columns.size() - 1;
      int padding = widths[i] - TerminalText.width(text);
      pad(numeric[i] ? padding : 0);
      out.text(cells[i] == null ? room.faint(text) : style.apply(text));
      pad(numeric[i] || last ? 0 : padding);
      out.text(last ? "" : SEPARATOR);
    }
    out.text(widths.length < columns.size() ? ELLIPSIS + "\n" : "\n");
    return anyCut;
  }

  private static String shown(@Nullable String value) {
    return value == null ? "NULL" : TerminalText.visible(value);
  }

  private void pad(int spaces) throws IOException {
    for (int i = 0; i < spaces; i++) {
      out.put(' ');
    }
  }
}
