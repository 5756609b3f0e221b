package dev.slotwise.cli.print;

import dev.slotwise.Row;
import java.io.IOException;
import java.util.List;

/** Prints one result, holding no more than a bounded number of its rows. */
public interface Printer {
  void row(Row row) throws IOException;

  /** Marks the place of rows that are left out. */
  default void gap(long rows) throws IOException {}

  /** Called after the last row, and not at all if the statement fails. */
  void finish() throws IOException;

  /** What was left out to fit the terminal, each in a few words. */
  default List<String> omissions() {
    return List.of();
  }
}
