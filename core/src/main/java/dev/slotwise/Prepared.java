package dev.slotwise;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.internal.engine.Loads;
import dev.slotwise.internal.engine.RunOptions;
import dev.slotwise.internal.engine.SessionStatement;
import dev.slotwise.internal.job.EngineJob;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement that keeps its plan. It is planned again only when its parameters' types change, or a
 * table, view or file that it reads. It is safe across threads and needs no closing.
 */
public final class Prepared {
  /** Anything longer is as good as none, and could overflow the clock. */
  private static final Duration LONGEST_TIMEOUT = ChronoUnit.CENTURIES.getDuration();

  private final SessionStatement statement;

  private final Duration timeout;

  Prepared(SessionStatement statement) {
    this(statement, Duration.ZERO);
  }

  private Prepared(SessionStatement statement, Duration timeout) {
    this.statement = statement;
    this.timeout = timeout;
  }

  /**
   * The same statement and plan, whose jobs are cancelled after {@code timeout} or the session's
   * {@code query_timeout}, whichever is shorter. Zero is no limit of its own.
   */
  public Prepared withTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new SlotwiseException(
          SqlState.BAD_ARGUMENT, "A timeout cannot be negative, but is " + timeout);
    }
    return new Prepared(
        statement, timeout.compareTo(LONGEST_TIMEOUT) > 0 ? Duration.ZERO : timeout);
  }

  /** As {@link Session#query}. */
  public Result query(@Nullable Object... parameters) {
    return submit(parameters).result();
  }

  /** As {@link Session#execute}. */
  public long execute(@Nullable Object... parameters) {
    EngineJob job = start(parameters, false);
    SlotwiseException.run(job::finish);
    return job.rowsWritten();
  }

  /** As {@link Session#submit}. */
  public Job submit(@Nullable Object... parameters) {
    return new Job(start(parameters, true));
  }

  /**
   * Starts an {@code INSERT ... VALUES (...)} of one row for each list of parameters, as one job
   * that stores all rows or none. It throws SQLSTATE 0A000, and does nothing, if that could differ
   * from executing the statement for each: for any other statement, for one with a subquery, and
   * where a parameter inside an expression has values of different types.
   */
  public Job insertAll(List<? extends List<? extends @Nullable Object>> rows) {
    return new Job(SlotwiseException.call(() -> Loads.insertAll(statement, rows, timeout)));
  }

  /** The number of {@code ?} marks, or of different names after {@code @}. */
  public int parameterCount() {
    return statement.parameterCount();
  }

  /** The type that each parameter takes from its context when its value does not give one. */
  public List<Column> parameters() {
    return Column.of(SlotwiseException.call(statement::parameters));
  }

  /**
   * The columns that the statement returns with these parameters, without running it; none if it
   * returns no rows. Parameters may be left out.
   */
  public List<Column> columns(@Nullable Object... parameters) {
    return Column.of(SlotwiseException.call(() -> statement.columns(listOf(parameters))));
  }

  /** The statement's text. */
  @Override
  public String toString() {
    return statement.toString();
  }

  private EngineJob start(@Nullable Object[] parameters, boolean keepRows) {
    return SlotwiseException.call(
        () -> statement.submit(listOf(parameters), new RunOptions(keepRows, timeout, null)));
  }

  /** Java passes a lone {@code null} argument as the array itself. */
  static List<@Nullable Object> listOf(@Nullable Object @Nullable [] parameters) {
    return parameters == null
        ? Collections.<@Nullable Object>singletonList(null)
        : Arrays.<@Nullable Object>asList(parameters);
  }
}
