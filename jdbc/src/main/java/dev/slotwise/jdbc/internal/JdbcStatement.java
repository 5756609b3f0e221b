package dev.slotwise.jdbc.internal;

import dev.slotwise.Job;
import dev.slotwise.Prepared;
import dev.slotwise.Result;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one statement at a time. Another thread may cancel or close it. */
public class JdbcStatement extends StatementOptions {
  /** One statement of a batch. */
  interface Update {
    long run() throws SQLException;
  }

  private final JdbcConnection connection;
  private final List<Update> batch = new ArrayList<>();
  private volatile @Nullable TimedJob job;
  private volatile @Nullable JdbcResultSet result;
  private long updateCount = -1;

  /** Set by a cancel, which may come while the statement is planned and has no job yet. */
  private volatile boolean cancelled;

  private volatile boolean closed;
  private long startNanos;

  JdbcStatement(JdbcConnection connection) {
    this.connection = connection;
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    checkTakesText();
    begin();
    return run(() -> connection.session().submit(sql));
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    checkTakesText();
    begin();
    runText(sql, true);
    return currentResult();
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    checkTakesText();
    begin();
    return runText(sql, false);
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    checkTakesText();
    addUpdate(() -> runText(sql, false));
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch.clear();
  }

  /** Each statement commits by itself, and the first failure ends the batch. */
  @Override
  public long[] executeLargeBatch() throws SQLException {
    begin();
    long[] counts = new long[batch.size()];
    int done = 0;
    try {
      for (; done < counts.length; done++) {
        counts[done] = batch.get(done).run();
      }
      return counts;
    } catch (SQLException e) {
      String message = "Statement %d of the batch failed: %s".formatted(done + 1, e.getMessage());
      BatchUpdateException failure =
          new BatchUpdateException(message, e.getSQLState(), 0, Arrays.copyOf(counts, done), e);
      failure.setNextException(e);
      throw failure;
    } finally {
      batch.clear();
      updateCount = -1;
    }
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return result;
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    checkOpen();
    dropResult();
    return false;
  }

  @Override
  public Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }

  @Override
  public void cancel() throws SQLException {
    checkOpen();
    cancelJob();
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public void close() throws SQLException {
    closed = true;
    cancelJob();
    dropResult();
  }

  @Override
  final List<Object> wrapped() {
    TimedJob last = job;
    return last == null ? List.of() : List.of(last.job());
  }

  @Override
  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw Errors.closed("statement");
    }
  }

  /** Whether this kind of statement may be given SQL to run. */
  void checkTakesText() throws SQLException {}

  final void addUpdate(Update update) throws SQLException {
    checkOpen();
    batch.add(update);
  }

  /** Starts a call that executes, forgetting the one before. */
  final void begin() throws SQLException {
    checkOpen();
    cancelled = false;
    startNanos = System.nanoTime();
    dropResult();
    job = null;
  }

  /** Runs a job up to its first rows, and returns whether it is one that has rows. */
  final boolean run(Supplier<Job> submit) throws SQLException {
    if (cancelled) {
      throw Errors.of(Errors.CANCELLED, "The statement was cancelled");
    }
    TimedJob started = new TimedJob(Errors.call(submit), getQueryTimeout(), startNanos);
    job = started;
    if (cancelled || closed) {
      started.job().cancel();
    }
    Result rows = started.result();
    List<JdbcColumn> columns = JdbcColumn.of(rows.columns());
    if (columns.isEmpty()) {
      started.stopTimer();
      updateCount = started.job().statistics().rowsWritten();
      return false;
    }
    result =
        new JdbcResultSet(connection, this, columns, new JobRows(started, rows), getLargeMaxRows());
    if (closed) {
      dropResult();
    }
    return true;
  }

  final ResultSet currentResult() throws SQLException {
    JdbcResultSet current = result;
    if (current == null) {
      throw Errors.closed("statement");
    }
    return current;
  }

  final long updateCount() {
    return updateCount;
  }

  final void resultClosed() throws SQLException {
    if (!isClosed() && isCloseOnCompletion()) {
      close();
    }
  }

  /** Refuses the wrong kind of statement before it can have any effect. */
  static void checkKind(boolean returnsRows, boolean rowsWanted) throws SQLException {
    if (returnsRows != rowsWanted) {
      throw returnsRows
          ? Errors.of("07003", "The statement returns rows. Use executeQuery or execute.")
          : Errors.of("07005", "The statement returns no rows. Use executeUpdate or execute.");
    }
  }

  private long runText(String sql, boolean rowsWanted) throws SQLException {
    Prepared prepared = Errors.call(() -> connection.session().prepare(sql));
    checkKind(!Errors.call(() -> prepared.columns()).isEmpty(), rowsWanted);
    run(() -> prepared.submit());
    return updateCount;
  }

  private void cancelJob() {
    cancelled = true;
    TimedJob last = job;
    if (last != null) {
      last.job().cancel();
    }
  }

  private void dropResult() throws SQLException {
    JdbcResultSet current = result;
    result = null;
    updateCount = -1;
    if (current != null) {
      current.release();
    }
  }
}
