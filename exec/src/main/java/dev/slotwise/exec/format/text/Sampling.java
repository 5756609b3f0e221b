package dev.slotwise.exec.format.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What detection works with while a statement is planned. There is no job to charge yet, so it has
 * a small arbiter of its own, for one window and some scratch.
 */
public final class Sampling implements AutoCloseable {
  /** The options that this class reads. */
  public static final List<String> OPTIONS = List.of("compression", "encoding", "sample_size");

  /** The bytes that types are detected from, shared among the files. */
  private static final int SAMPLE_BYTES = 4 << 20;

  private static final int LEAST_SAMPLE_BYTES = 16 << 10;

  public final Warnings warnings = new Warnings();
  public final MemoryAccount account;
  public final TextWindow window;
  private final MemoryArbiter arbiter;
  private final TextOptions options;
  private final @Nullable Long rows;
  private final int bytes;

  public Sampling(TextOptions options, int files) {
    Long given = options.count("sample_size", -1);
    if (given != null && given == 0) {
      throw options.bad("sample_size", "is a number of rows, or -1 for all, not 0");
    }
    this.options = options;
    this.rows = given != null && given < 0 ? Long.valueOf(Long.MAX_VALUE) : given;
    this.bytes = Math.max(LEAST_SAMPLE_BYTES, SAMPLE_BYTES / files);
    this.arbiter = new MemoryArbiter(4L * TextWindow.LONGEST_RECORD);
    this.account = arbiter.newAccount(options.format() + " detection");
    this.window = new TextWindow(account);
  }

  /** Works out a file's compression and encoding. */
  public Opening open(DataFile file) {
    return Opening.of(file, options, bytes, warnings);
  }

  /** Whether the user has said how many rows to look at. */
  public boolean isSizeGiven() {
    return rows != null;
  }

  public long mostRows() {
    return rows == null ? Long.MAX_VALUE : rows;
  }

  /** The offset at which the sample of a body ends. */
  public long end(TextLayout.Body body) {
    return rows == null && body.start() < body.end() - bytes ? body.start() + bytes : body.end();
  }

  /** As {@link TextWindow#fill}. A long detection can be ended by an interrupt. */
  public boolean fill(long end) {
    if (Thread.currentThread().isInterrupted()) {
      throw new QueryException(SqlState.CANCELLED, "The statement was cancelled by an interrupt");
    }
    return window.fill(end);
  }

  /** The rows of a body, given those from its start up to the window's position. */
  public RowCount count(Opening opening, TextLayout.Body body, long sampledRows) {
    long sampled = window.offset() - body.start();
    if (!window.fill(body.end())) {
      return new RowCount(sampledRows, true);
    }
    double share = (double) sampled / (double) Math.max(1, opening.length() - body.start());
    return new RowCount(Math.max(1, Math.round((double) sampledRows / Math.min(1, share))), false);
  }

  @Override
  public void close() {
    try (arbiter;
        account) {
      window.close();
      account.releaseAll();
    }
  }
}
