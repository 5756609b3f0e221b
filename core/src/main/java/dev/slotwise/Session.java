package dev.slotwise;

import dev.slotwise.internal.arrow.ArrowImport;
import dev.slotwise.internal.catalog.SessionCatalog;
import dev.slotwise.internal.engine.EngineSession;
import dev.slotwise.internal.engine.Loads;
import dev.slotwise.internal.engine.SessionStatement;
import dev.slotwise.internal.load.RowLoader;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements with its own settings. It is cheap to open and safe across threads, and any
 * number of its jobs may run at once. Each statement is atomic, and outside a transaction commits
 * by itself. A transaction belongs to the session, so it takes in the statements of every thread.
 *
 * <p>Parameters fill the statement's {@code ?} marks in order. Each is null, a {@code Boolean}, a
 * {@code String}, a {@code byte[]}, a boxed number, a {@code BigDecimal}, a {@code BigInteger}, or
 * from {@code java.time} a {@code LocalDate}, {@code LocalTime}, {@code LocalDateTime}, {@code
 * Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}. Times are cut to microseconds. An
 * enum's constant or a {@code UUID} is a STRING, a {@code Collection} or an array is an ARRAY, and
 * a record or a {@code Map} is a STRUCT.
 *
 * <p>A statement may have parameters written {@code @name} instead. Give those as one {@code Map}
 * from names, in any letter case, to values; or in the order in which the names first appear.
 */
public final class Session implements AutoCloseable {
  private final EngineSession session;

  Session(EngineSession session) {
    this.session = session;
  }

  /**
   * Runs a statement and waits for its first rows; the rest are produced as they are read. A
   * statement that returns no rows runs to its end and gives a result with no columns.
   */
  public Result query(String sql, @Nullable Object... parameters) {
    return unchecked(sql).query(parameters);
  }

  /** Runs a statement to its end, drops any rows it returns, and gives the number it wrote. */
  public long execute(String sql, @Nullable Object... parameters) {
    return unchecked(sql).execute(parameters);
  }

  /**
   * Plans a statement, starts it and returns without waiting. A statement that cannot be planned
   * throws here; later failures come from the job.
   */
  public Job submit(String sql, @Nullable Object... parameters) {
    return unchecked(sql).submit(parameters);
  }

  /** Checks a statement, to run it many times. */
  public Prepared prepare(String sql) {
    return new Prepared(SlotwiseException.call(() -> session.statement(sql).check()));
  }

  /**
   * The statements of a text that separates them by semicolons. None is checked before it is used,
   * so each may rely on those that ran before it. Errors give their place in the whole text.
   */
  public Iterable<Prepared> script(String text) {
    return () -> {
      Iterator<SessionStatement> statements = SlotwiseException.call(() -> session.script(text));
      return new Iterator<>() {
        @Override
        public boolean hasNext() {
          return statements.hasNext();
        }

        @Override
        public Prepared next() {
          return new Prepared(statements.next());
        }
      };
    };
  }

  /**
   * Starts to add rows to a table.
   *
   * @param table its name as SQL spells it, such as {@code sales.orders}
   * @param columns the names of those that each row gives, with no quotes; if none, all in order
   */
  public Appender appender(String table, String... columns) {
    return new Appender(SlotwiseException.call(() -> Loads.into(session, table, List.of(columns))));
  }

  /**
   * Lets this session's statements read Arrow data by a name. The data is copied into a temporary
   * table, in place of any of that name, so the caller may reuse or close its vectors at once. DROP
   * TABLE removes it.
   */
  public void register(String name, VectorSchemaRoot data) {
    SlotwiseException.run(
        () ->
            Loads.register(
                session,
                name,
                new ArrowImport(data.getSchema(), null).columns(),
                rows -> rows.addArrow(data, null)));
  }

  /**
   * As {@link #register(String, VectorSchemaRoot)}, for every batch that a reader has left, with
   * its dictionaries. It does not close the reader.
   */
  public void register(String name, ArrowReader data) {
    SlotwiseException.run(
        () ->
            Loads.register(session, name, RowLoader.columnsOf(data), rows -> rows.addArrow(data)));
  }

  /** Does what {@code BEGIN} does: later statements see the database as it is now. */
  public void begin() {
    withCatalog(catalog -> catalog.begin(false));
  }

  /** Does what {@code COMMIT} does. If it throws, the transaction has been rolled back. */
  public void commit() {
    withCatalog(SessionCatalog::commit);
  }

  /** Does what {@code ROLLBACK} does. */
  public void rollback() {
    withCatalog(SessionCatalog::rollback);
  }

  /**
   * Runs {@code work} in a new transaction, which commits if it returns and rolls back if it
   * throws.
   */
  public void transaction(Runnable work) {
    begin();
    try {
      work.run();
      commit();
    } finally {
      if (inTransaction()) {
        rollback();
      }
    }
  }

  /** Whether a transaction is open. */
  public boolean inTransaction() {
    return !session.isClosed() && session.catalog().inTransaction();
  }

  /**
   * While auto-commit is off, a statement starts a transaction if none is open, and to commit or
   * roll back with none open does nothing. Turning it on again commits.
   */
  public void setAutoCommit(boolean on) {
    withCatalog(catalog -> catalog.setAutoCommit(on));
  }

  /** Whether auto-commit is on, as it is at first. */
  public boolean isAutoCommit() {
    return session.catalog().isAutoCommit();
  }

  /**
   * The statistics of the statement that this session submitted last, in whatever state it is. This
   * reaches the jobs that no call returned: those of {@link #execute}, and those that threw.
   */
  public Optional<JobStatistics> lastStatistics() {
    return session.lastMeasurements().map(JobStatistics::new);
  }

  /** Does what {@code SET name = value} does. */
  public void set(String name, String value) {
    SlotwiseException.run(() -> session.set(name, value));
  }

  /** The present value of a {@link Setting}, in a form that {@link #set} accepts. */
  public String setting(String name) {
    return SlotwiseException.call(() -> session.setting(name));
  }

  /** The datasets as they are now, each with its tables and views, in order of name. */
  public List<Dataset> datasets() {
    return SlotwiseException.call(() -> session.datasets().stream().map(Dataset::new).toList());
  }

  /** The session's temporary tables, which are in no dataset, in order of name. */
  public List<Dataset.Table> temporaryTables() {
    return SlotwiseException.call(() -> session.whileOpen(session.catalog()::listTemporary))
        .stream()
        .flatMap(listing -> new Dataset(listing).tables().stream())
        .toList();
  }

  /**
   * Cancels the session's jobs, closes its results and rolls back its transaction. Closing again
   * does nothing.
   */
  @Override
  public void close() {
    SlotwiseException.run(session::close);
  }

  private void withCatalog(Consumer<SessionCatalog> action) {
    SlotwiseException.run(
        () ->
            session.whileOpen(
                () -> {
                  action.accept(session.catalog());
                  return true;
                }));
  }

  private Prepared unchecked(String sql) {
    return new Prepared(SlotwiseException.call(() -> session.statement(sql)));
  }
}
