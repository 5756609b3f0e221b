package dev.slotwise.jdbc.internal;

import dev.slotwise.Job;
import dev.slotwise.Prepared;
import dev.slotwise.Result;
import dev.slotwise.Session;
import dev.slotwise.SlotwiseException;
import dev.slotwise.planner.text.Script;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs one text at a time. Another thread may cancel or close it. */
public class JdbcStatement extends StatementOptions {
  private static final Object[] NO_PARAMETERS = {};

  /** Whether a call is for statements that return rows. */
  enum Wanted {
    ROWS,
    COUNT,
    EITHER
  }

  /** What one statement gave: rows, or else a count. */
  private record Outcome(@Nullable JdbcResultSet rows, long count) {}

  /** Runs the statement at a position of a batch, and returns its count. */
  interface BatchStep {
    long run(int position) throws SQLException;
  }

  private final JdbcConnection connection;
  private final List<String> batch = new ArrayList<>();

  /** The present outcome comes first. */
  private final Deque<Outcome> outcomes = new ConcurrentLinkedDeque<>();

  private volatile Warnings warnings = new Warnings();
  private volatile @Nullable Job job;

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
    runText(sql, Wanted.EITHER);
    return hasRows();
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    checkTakesText();
    begin();
    runText(sql, Wanted.ROWS);
    return currentResult();
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    checkTakesText();
    begin();
    runText(sql, Wanted.COUNT);
    return currentCount();
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    checkTakesText();
    checkOpen();
    batch.add(sql);
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch.clear();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    begin();
    try {
      return runBatch(
          batch.size(),
          position -> {
            runText(batch.get(position), Wanted.COUNT);
            return currentCount();
          });
    } finally {
      batch.clear();
    }
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    Outcome current = outcomes.peek();
    return current == null ? null : current.rows();
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return currentCount();
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    checkOpen();
    dropOutcome();
    return hasRows();
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    return new Listing("GENERATED_KEY").open(connection);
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
  public JdbcConnection getConnection() throws SQLException {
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
    dropOutcomes();
  }

  @Override
  final List<Wrapped> wrapped() {
    Job last = job;
    return last == null ? List.of() : List.of(Wrapped.of(last));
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

  /** Starts a call that executes, forgetting the one before. */
  final void begin() throws SQLException {
    checkOpen();
    cancelled = false;
    startNanos = System.nanoTime();
    dropOutcomes();
    job = null;
    warnings = new Warnings();
  }

  /** Runs a statement up to its first rows. The wrong kind is refused before it has any effect. */
  final void run(Prepared prepared, @Nullable Object[] parameters, Wanted wanted)
      throws SQLException {
    if (wanted != Wanted.EITHER) {
      checkKind(!Errors.call(() -> prepared.columns(parameters)).isEmpty(), wanted);
    }
    keepOutcome(start(prepared, timed -> timed.submit(parameters)));
  }

  /** Starts a job under what is left of the query timeout, where a cancel can reach it. */
  final Job start(Prepared prepared, Function<Prepared, Job> submit) throws SQLException {
    if (cancelled) {
      throw Errors.of(Errors.CANCELLED, "The statement was cancelled");
    }
    Duration timeout = timeLeft();
    Job started = Errors.call(() -> submit.apply(prepared.withTimeout(timeout)));
    job = started;
    warnings.watch(started);
    if (cancelled || closed) {
      started.cancel();
    }
    return started;
  }

  /**
   * Runs a batch until a statement fails. In auto-commit mode it is a transaction of its own; in
   * another, the statements before the failure stay done.
   */
  final long[] runBatch(int size, BatchStep step) throws SQLException {
    Session session = connection.session();
    boolean ownTransaction = size > 1 && session.isAutoCommit() && !session.inTransaction();
    long[] counts = new long[size];
    int done = 0;
    try {
      if (ownTransaction) {
        Errors.run(session::begin);
      }
      for (; done < size; done++) {
        counts[done] = step.run(done);
        dropOutcomes();
      }
      // It may have ended by a COMMIT in the batch, or by a close, which the commit then reports.
      if (ownTransaction && (session.inTransaction() || !connection.isValid(0))) {
        Errors.run(session::commit);
      }
      return counts;
    } catch (SQLException e) {
      String culprit =
          done < size ? "Statement " + (done + 1) + " of the batch" : "The batch's commit";
      throw Errors.ofBatch(
          culprit, e, ownTransaction ? allFailed(size) : Arrays.copyOf(counts, done));
    } finally {
      if (ownTransaction && session.inTransaction()) {
        Errors.run(session::rollback);
      }
    }
  }

  static long[] allFailed(int size) {
    long[] counts = new long[size];
    Arrays.fill(counts, EXECUTE_FAILED);
    return counts;
  }

  final boolean hasRows() {
    Outcome current = outcomes.peek();
    return current != null && current.rows() != null;
  }

  final ResultSet currentResult() throws SQLException {
    ResultSet current = getResultSet();
    if (current == null) {
      throw Errors.closed("statement");
    }
    return current;
  }

  final long currentCount() {
    Outcome current = outcomes.peek();
    return current == null ? -1 : current.count();
  }

  final void resultClosed() throws SQLException {
    if (!isClosed()
        && isCloseOnCompletion()
        && outcomes.stream().allMatch(each -> each.rows() == null || each.rows().isClosed())) {
      close();
    }
  }

  static void checkKind(boolean returnsRows, Wanted wanted) throws SQLException {
    if (returnsRows && wanted == Wanted.COUNT) {
      throw Errors.of("07003", "The statement returns rows. Use executeQuery or execute.");
    }
    if (!returnsRows && wanted == Wanted.ROWS) {
      throw Errors.of("07005", "The statement returns no rows. Use executeUpdate or execute.");
    }
  }

  /** Of several statements, {@code execute} keeps every outcome, and the other calls the last. */
  private void runText(String given, Wanted wanted) throws SQLException {
    String sql = connection.translate(given, processesEscapes());
    Session session = connection.session();
    if (sql.indexOf(';') < 0 || Script.split(sql, connection.dialect()).size() < 2) {
      run(Errors.call(() -> session.prepare(sql)), NO_PARAMETERS, wanted);
      return;
    }
    Iterator<Prepared> script = Errors.call(() -> session.script(sql).iterator());
    while (Errors.call(script::hasNext)) {
      Prepared statement = Errors.call(script::next);
      if (Errors.call(script::hasNext)) {
        // It must have ended before the next begins, so its rows are set aside.
        Job earlier = start(statement, Prepared::submit);
        awaitOrClose(earlier);
        keepOutcome(earlier);
      } else {
        run(statement, NO_PARAMETERS, wanted);
        return;
      }
      if (wanted != Wanted.EITHER) {
        dropOutcomes();
      }
    }
  }

  private static void awaitOrClose(Job job) throws SQLException {
    try {
      job.await();
    } catch (SlotwiseException e) {
      job.cancel();
      throw Errors.of(e);
    }
  }

  private void keepOutcome(Job started) throws SQLException {
    Result result = Errors.call(started::result);
    List<JdbcColumn> columns = JdbcColumn.of(result.columns());
    outcomes.add(
        columns.isEmpty()
            ? new Outcome(null, started.statistics().rowsWritten())
            : new Outcome(
                new JdbcResultSet(connection, this, columns, new JobRows(result), maxRows()), -1));
    if (closed) {
      dropOutcomes();
    }
  }

  private Duration timeLeft() throws SQLException {
    int seconds = getQueryTimeout();
    if (seconds == 0) {
      return Duration.ZERO;
    }
    // In whole milliseconds, rounded up, since the error repeats it.
    long left = 1000L * seconds - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
    if (left <= 0) {
      throw new SQLTimeoutException(
          "The statement was cancelled after its query timeout of " + seconds + " s",
          Errors.CANCELLED);
    }
    return Duration.ofMillis(left);
  }

  private void cancelJob() {
    cancelled = true;
    Job last = job;
    if (last != null) {
      last.cancel();
    }
  }

  private void dropOutcomes() throws SQLException {
    while (!outcomes.isEmpty()) {
      dropOutcome();
    }
  }

  private void dropOutcome() throws SQLException {
    Outcome dropped = outcomes.poll();
    if (dropped != null && dropped.rows() != null) {
      dropped.rows().release();
    }
  }
}
