package dev.slotwise.cli.print;

import dev.slotwise.Cursor;
import dev.slotwise.Row;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Passes on only the first and last rows of a long result. */
final class Ends implements Printer {
  private final Printer printer;
  private final int most;
  private final Deque<Row> last = new ArrayDeque<>();
  private long count;

  Ends(Printer printer, int most) {
    this.printer = printer;
    this.most = most;
  }

  @Override
  public void row(Row row) throws IOException {
    if (count++ < most - most / 2) {
      printer.row(row);
      return;
    }
    last.add(row instanceof Cursor cursor ? cursor.row() : row);
    if (last.size() > most / 2) {
      last.remove();
    }
  }

  @Override
  public void finish() throws IOException {
    if (count > most) {
      printer.gap(count - most);
    }
    for (Row row : last) {
      printer.row(row);
    }
    printer.finish();
  }

  @Override
  public List<String> omissions() {
    List<String> omissions = new ArrayList<>(printer.omissions());
    if (count > most) {
      omissions.add(0, TerminalText.count(count - most, "row") + " left out");
    }
    return omissions;
  }
}
