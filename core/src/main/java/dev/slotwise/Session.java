package dev.slotwise;

import dev.slotwise.internal.engine.EngineSession;
import dev.slotwise.internal.engine.SessionStatement;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements with its own settings. It is cheap to open and safe across threads, and any
 * number of its jobs may run at once. Each statement is atomic and commits by itself.
 *
 * <p>Parameters fill the statement's {@code ?} marks in order. Each is null, a {@code Boolean}, a
 * {@code String}, a {@code byte[]}, a boxed number, a {@code BigDecimal}, a {@code BigInteger}, or
 * from {@code java.time} a {@code LocalDate}, {@code LocalTime}, {@code LocalDateTime}, {@code
 * Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}. Times are cut to microseconds.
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

  /** Cancels the session's jobs and closes its results. Closing again does nothing. */
  @Override
  public void close() {
    SlotwiseException.run(session::close);
  }

  private Prepared unchecked(String sql) {
    return new Prepared(SlotwiseException.call(() -> session.statement(sql)));
  }
}
