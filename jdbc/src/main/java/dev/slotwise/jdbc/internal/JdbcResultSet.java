package dev.slotwise.jdbc.internal;

import dev.slotwise.Result;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/** The position in a stream of rows, and the closing of it. */
public final class JdbcResultSet extends ValueResultSet {
  private final JdbcConnection connection;
  private final @Nullable JdbcStatement statement;
  private final long maxRows;
  private final Warnings warnings = new Warnings();
  private volatile @Nullable ArrowReader batches;
  private long row;
  private boolean onRow;
  private boolean ended;

  /** Whether {@link #isBeforeFirst} has already moved the rows to the first one. */
  private boolean peeked;

  private int fetchSize;
  private volatile boolean closed;

  /** A {@code maxRows} of zero is no limit. */
  JdbcResultSet(
      JdbcConnection connection,
      @Nullable JdbcStatement statement,
      List<JdbcColumn> columns,
      Rows rows,
      long maxRows) {
    super(columns, rows);
    this.connection = connection;
    this.statement = statement;
    this.maxRows = maxRows == 0 ? Long.MAX_VALUE : maxRows;
    Result result = rows.result();
    if (result != null) {
      warnings.watch(result.job());
    }
  }

  @Override
  JdbcConnection connection() {
    return connection;
  }

  @Override
  public boolean next() throws SQLException {
    checkOpen();
    onRow = false;
    if (peeked || advance()) {
      peeked = false;
      onRow = true;
      row++;
    }
    return onRow;
  }

  private boolean advance() throws SQLException {
    if (!ended && (row == maxRows || !rows.next())) {
      ended = true;
      rows.close();
    }
    return !ended;
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    checkOpen();
    peeked = peeked || (row == 0 && advance());
    return peeked;
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    checkOpen();
    return ended && row > 0;
  }

  @Override
  public int getRow() throws SQLException {
    checkOpen();
    return onRow ? (int) Math.min(row, Integer.MAX_VALUE) : 0;
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    checkOpen();
    return statement;
  }

  /** Only a hint: rows come in the engine's batches. */
  @Override
  public void setFetchSize(int size) throws SQLException {
    checkOpen();
    Errors.checkNotNegative(size, "fetch size");
    fetchSize = size;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public void close() throws SQLException {
    if (!closed) {
      release();
      if (statement != null) {
        statement.resultClosed();
      }
    }
  }

  /** Closes without telling the statement, which is the caller. */
  void release() throws SQLException {
    closed = true;
    rows.close();
    ArrowReader reader = batches;
    if (reader != null) {
      try {
        reader.close();
      } catch (IOException e) {
        throw new SQLException(
            "The Arrow reader could not be closed: " + e.getMessage(), "58030", e);
      }
    }
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return warnings.get();
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
    warnings.clear();
  }

  @Override
  List<Wrapped> wrapped() {
    Result result = rows.result();
    return result == null
        ? List.of()
        : List.of(
            Wrapped.of(result.job()),
            Wrapped.of(result),
            new Wrapped(ArrowReader.class, () -> batches(result)));
  }

  private ArrowReader batches(Result result) throws SQLException {
    checkOpen();
    if (maxRows != Long.MAX_VALUE) {
      throw Errors.unsupported("Arrow batches under setMaxRows. Use LIMIT");
    }
    ArrowReader known = batches;
    ArrowReader reader = known == null ? Errors.call(result::arrow) : known;
    batches = reader;
    return reader;
  }

  @Override
  void checkOpen() throws SQLException {
    if (isClosed()) {
      throw Errors.closed("result set");
    }
  }

  @Override
  void checkOnRow() throws SQLException {
    checkOpen();
    if (!onRow) {
      throw Errors.of(
          "24000",
          ended
              ? "The result set has no more rows"
              : "The result set is not on a row. Call next() first.");
    }
  }
}
