package dev.slotwise.exec.format.file;

import dev.slotwise.exec.table.TableWriter;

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
}
