package dev.slotwise.exec.table;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import org.jspecify.annotations.Nullable;

/**
 * One worker's cursor over pieces of a scan. Columns are decoded on request, so those that follow a
 * selective filter cost little. Each call does a few milliseconds of work at most.
 */
public interface ScanReader extends AutoCloseable {
  /** Starts a piece, abandoning the previous one. */
  void open(int piece);

  /**
   * Moves to the next rows and returns their number, at most {@link
   * dev.slotwise.exec.batch.Batch#CAPACITY}; or -1 at the end of the piece; or 0 after work that
   * has not produced rows yet. Earlier vectors die.
   */
  int advance();

  /**
   * Narrows a batch of all current rows, whose vectors need not be there, to those that are not
   * deleted. The others must never be looked at. The selection dies at the next advance.
   */
  default Batch present(Batch all) {
    return all;
  }

  /**
   * Returns the {@code index}th requested column of the current rows. It is called at most once per
   * column and advance, in any order, and perhaps not at all. Only the first {@code count}
   * positions in {@code selection}, which ascend, need values; null means all rows.
   */
  Vector column(int index, int @Nullable [] selection, int count);

  @Override
  void close();
}
