package dev.slotwise.exec.format.file;

import dev.slotwise.exec.table.TableWriter;
import java.io.Serializable;

/**
 * Writes rows to a {@link ByteSink} in one format. Each part gathers whole rows and adds them to
 * the file a block at a time, so one part's rows keep their order. A result that has an order is
 * given to one part.
 */
public interface FileEncoder extends TableWriter {
  /**
   * Writes what ends the file, also when there was no part or no row. It is called once, after all
   * parts have finished, and not after a failure. The file's owner then syncs and closes it.
   */
  void finish();

  /** What {@link #splice} needs to know of all that the parts have written. */
  Serializable outline();

  /**
   * Makes room, after the rows so far, for all that the parts of another encoder with the same
   * columns and options wrote, and returns the position at which the caller must put those bytes.
   *
   * @param start where the bytes are in the other encoder's file
   */
  long splice(Serializable outline, long start, long length);
}
