package dev.slotwise.exec.format.text;

import dev.slotwise.exec.batch.Vector;
import org.jspecify.annotations.Nullable;

/** Turns the records in one window into columns, a batch at a time. */
public interface RecordReader extends AutoCloseable {
  /**
   * Splits some of the records that start before the position {@code stop}, moves the window past
   * them, and returns the number of rows. It starves the window at a record that is cut short.
   */
  int split(int stop);

  /** As {@link dev.slotwise.exec.table.ScanReader#column}. */
  Vector column(int index, int @Nullable [] selection, int count);

  @Override
  void close();
}
