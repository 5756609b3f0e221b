package dev.slotwise.exec.format.text;

import dev.slotwise.exec.batch.Vector;

/** Prints rows in one format. One thread's. */
public interface RowPrinter extends AutoCloseable {
  /** Adds the row at a position of some vectors. */
  void print(Vector[] columns, int position, TextBuffer out);

  @Override
  default void close() {}
}
