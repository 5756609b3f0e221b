package dev.slotwise.cli;

import dev.slotwise.Row;
import java.io.IOException;

/** Prints one result, holding no more than a bounded number of its rows. */
interface Printer {
  void row(Row row) throws IOException;

  /** Called after the last row, and not at all if the statement fails. */
  void finish() throws IOException;
}
