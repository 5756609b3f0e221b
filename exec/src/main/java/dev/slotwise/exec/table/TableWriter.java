package dev.slotwise.exec.table;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.MemoryAccount;
import org.jspecify.annotations.Nullable;

/**
 * Receives the rows of an INSERT or CREATE TABLE AS on slots. Whoever started the job commits or
 * discards what was written, after the job has ended.
 */
public interface TableWriter {
  /** About the most memory that one part will hold. */
  long partBytes();

  /** Makes one worker's part, which takes its working memory from {@code account}. */
  Part newPart(MemoryAccount account);

  /** Lets other machines do the writing, or returns null if only this process can. */
  default @Nullable Delegation delegate() {
    return null;
  }

  /** One worker's share of the writing. */
  interface Part extends AutoCloseable {
    /** Copies the rows. Their types are the table's. */
    void append(Batch batch);

    /**
     * Does a few milliseconds of deferred work, such as encoding a column, and returns whether
     * there was any. It is called until it returns false after each append and after {@link
     * #finish}.
     */
    boolean work();

    /** Says that no more rows will come. */
    void finish();

    @Override
    void close();
  }
}
