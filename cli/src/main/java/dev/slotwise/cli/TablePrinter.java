package dev.slotwise.cli;

import dev.slotwise.Column;
import dev.slotwise.Row;
import dev.slotwise.SqlType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Aligned columns for people. Rows are held a block at a time to find the widths, which only grow
 * from block to block. No value is cut short.
 */
final class TablePrinter implements Printer {
  private static final int BLOCK_ROWS = 1000;
  private static final int BLOCK_CHARACTERS = 1 << 20;

  /** One long value sticks out of its column, rather than padding every other row to its length. */
  private static final int WIDEST_COLUMN = 200;

  private final List<Column> columns;
  private final Output out;
  private final int[] widths;
  private final boolean[] numeric;
  private final List<String[]> block = new ArrayList<>();
  private long characters;
  private boolean started;

  TablePrinter(List<Column> columns, Output out) {
    this.columns = columns;
    this.out = out;
    this.widths = new int[columns.size()];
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
    String[] cells = new String[widths.length];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Objects.requireNonNullElse(row.getString(i), "NULL");
      characters += cells[i].length();
    }
    block.add(cells);
  }

  @Override
  public void finish() throws IOException {
    if (isPlan()) {
      for (String line : block.get(0)[0].split("\n", -1)) {
        out.text(TerminalText.visible(line) + "\n");
      }
    } else {
      printBlock();
    }
  }

  /** What EXPLAIN returns is laid out already. */
  private boolean isPlan() {
    return !started
        && block.size() == 1
        && columns.size() == 1
        && columns.get(0).name().equals("plan")
        && block.get(0)[0].contains("\n");
  }

  private void printBlock() throws IOException {
    if (!started) {
      block.add(0, columns.stream().map(Column::name).toArray(String[]::new));
    }
    for (String[] cells : block) {
      for (int i = 0; i < cells.length; i++) {
        cells[i] = TerminalText.visible(cells[i]);
        widths[i] = Math.max(widths[i], Math.min(WIDEST_COLUMN, TerminalText.width(cells[i])));
      }
    }
    for (String[] cells : block) {
      printLine(cells);
      if (!started) {
        out.text(
            Arrays.stream(widths)
                .mapToObj("-"::repeat)
                .collect(Collectors.joining("-+-", "", "\n")));
        started = true;
      }
    }
    block.clear();
    characters = 0;
  }

  private void printLine(String[] cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      boolean last = i == cells.length - 1;
      int padding = widths[i] - TerminalText.width(cells[i]);
      pad(numeric[i] ? padding : 0);
      out.text(cells[i]);
      pad(numeric[i] || last ? 0 : padding);
      out.text(last ? "\n" : " | ");
    }
  }

  private void pad(int spaces) throws IOException {
    for (int i = 0; i < spaces; i++) {
      out.put(' ');
    }
  }
}
