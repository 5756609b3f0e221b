package dev.slotwise;

import dev.slotwise.internal.engine.SessionStatement;
import dev.slotwise.internal.job.EngineJob;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement that keeps its plan. It is planned again only when its parameters' types change, or a
 * table, view or file that it reads. It is safe across threads and needs no closing.
 */
public final class Prepared {
  private final SessionStatement statement;

  Prepared(SessionStatement statement) {
    this.statement = statement;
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
    return SlotwiseException.call(() -> statement.submit(listOf(parameters), keepRows));
  }

  /** Java passes a lone {@code null} argument as the array itself. */
  private static List<@Nullable Object> listOf(@Nullable Object @Nullable [] parameters) {
    return parameters == null
        ? Collections.<@Nullable Object>singletonList(null)
        : Arrays.<@Nullable Object>asList(parameters);
  }
}
