package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.util.List;

/** Where the segments of durable tables are kept. Safe across threads. */
public interface SegmentFolder {
  /** A segment's rows on disk. */
  interface File {
    String name();

    /** The rows, in order, with the segment's columns. It may read a footer. */
    Table open();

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
}
