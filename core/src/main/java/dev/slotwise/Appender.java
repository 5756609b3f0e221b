package dev.slotwise;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.internal.engine.Loads;
import dev.slotwise.internal.engine.RunOptions;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.load.RowLoader;
import java.time.Duration;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * Adds many rows to a table, far faster than an INSERT for each. Give a row's values in the order
 * of {@link #columns}, and end it. They are converted as INSERT converts a parameter.
 *
 * <pre>{@code
 * try (Appender orders = session.appender("orders")) {
 *   orders.append(1).append("Oslo").append(2.5).endRow();
 * }
 * }</pre>
 *
 * <p>Rows wait under the engine's memory limit, and spill if they must. {@link #flush} and {@link
 * #close} store them as one INSERT: all or none, and within the session's transaction if one is
 * open then. Any call that fails drops the rows since the last flush and closes the appender.
 *
 * <p>One thread appends, and any thread may close.
 */
public final class Appender implements AutoCloseable {
  private final Loads.Target target;
  private final RowLoader rows;
  private boolean closed;

  Appender(Loads.Target target) {
    this.target = target;
    this.rows = target.loader();
  }

  /** The columns that each row gives. The table's others get their defaults. */
  public List<Column> columns() {
    return Column.of(target.columns());
  }

  /** Gives the row's next value. */
  public Appender append(long value) {
    try {
      rows.add(value);
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Gives the row's next value. */
  public Appender append(double value) {
    try {
      rows.add(value);
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Gives the row's next value. */
  public Appender append(boolean value) {
    try {
      rows.add(value);
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Gives the row's next value as a STRING. Without this, Java would make a number of it. */
  public Appender append(char value) {
    return append(String.valueOf(value));
  }

  /**
   * Gives the row's next value: null, or anything that a {@link Session} takes as a parameter. A
   * JSON or INTERVAL column takes its text.
   */
  public Appender append(@Nullable Object value) {
    try {
      rows.addObject(value);
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Ends a row, which must have a value for each column. */
  public Appender endRow() {
    try {
      rows.endRow();
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Gives a whole row, and ends it. */
  public Appender appendRow(@Nullable Object... values) {
    Prepared.listOf(values).forEach(this::append);
    return endRow();
  }

  /**
   * Copies the rows of an Arrow batch, which the caller may then reuse or close. Its columns are
   * matched by name if it has just the appender's, and otherwise by position.
   */
  public Appender appendArrow(VectorSchemaRoot batch) {
    try {
      rows.addArrow(batch, null);
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /**
   * Copies every batch that a reader has left, with its dictionaries. It does not close the reader.
   */
  public Appender appendArrow(ArrowReader batches) {
    try {
      rows.addArrow(batches);
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Stores the rows since the last flush, and returns their number. */
  public synchronized long flush() {
    try {
      if (!closed && !rows.hasRows()) {
        return 0;
      }
      EngineJob job =
          target.insert().submit(List.of(), new RunOptions(false, Duration.ZERO, rows.take()));
      job.finish();
      return job.rowsWritten();
    } catch (RuntimeException | OutOfMemoryError e) {
      throw failed(e);
    }
  }

  /** Drops the rows since the last flush, and closes the appender. */
  public synchronized void abort() {
    closed = true;
    SlotwiseException.run(rows::close);
  }

  /**
   * Flushes. It cannot know that an exception of the caller's own is leaving a {@code try} block,
   * so call {@link #abort} there if the rows are then not wanted. Closing again does nothing.
   */
  @Override
  public synchronized void close() {
    if (!closed) {
      flush();
      abort();
    }
  }

  private SlotwiseException failed(Throwable cause) {
    abort();
    return cause instanceof SlotwiseException known
        ? known
        : new SlotwiseException(QueryException.of(cause));
  }
}
