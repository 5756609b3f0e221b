package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.io.Serializable;
import java.util.List;

/** Where the segments of durable tables are kept. Safe across threads. */
public interface SegmentFolder {
  /** A segment's rows on disk. */
  interface File {
    String name();

    /** The rows, in order, with the segment's columns. It may read a footer. */
    Table open();

    Address address();

    /** Says that no snapshot has the segment any more. */
    void release();
  }

  /** A file that one part is writing. */
  interface Output extends AutoCloseable {
    TableWriter.Part part();

    /** Ends the file, after its part has finished, and returns once it is on disk. */
    File finish();

    /** Frees the part, and removes the file unless it was finished. */
    @Override
    void close();
  }

  /** Starts a file, whose part holds about {@code partBytes} of {@code account} at most. */
  Output create(long table, List<TableColumn> columns, long partBytes, MemoryAccount account);

  /** Where other machines find a file. */
  interface Address extends Serializable {
    /** The file, which releasing does not remove. */
    File locate();
  }

  /** A place beside the folder's files, in which other machines write segments. */
  interface Annex extends Serializable {
    /** A new folder for one attempt at a task. */
    SegmentFolder open();

    /** Removes every file that was not adopted. */
    void remove();
  }

  Annex newAnnex();

  /** Moves a file from an annex into the folder, as if it had been written here. */
  File adopt(long table, Address written);
}
