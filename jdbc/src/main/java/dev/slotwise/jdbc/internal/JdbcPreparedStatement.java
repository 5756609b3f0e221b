package dev.slotwise.jdbc.internal;

import dev.slotwise.Column;
import dev.slotwise.Prepared;
import dev.slotwise.SlotwiseException;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A statement with parameters, which is planned once for each combination of their types. */
public final class JdbcPreparedStatement extends ParameterSetters {
  private static final Object UNSET = new Object();

  private final Prepared prepared;
  private final @Nullable Object[] values;
  private final List<@Nullable Object[]> batch = new ArrayList<>();
  private @Nullable Boolean returnsRows;
  private @Nullable List<JdbcColumn> inferred;

  JdbcPreparedStatement(JdbcConnection connection, Prepared prepared) {
    super(connection);
    this.prepared = prepared;
    this.values = new Object[prepared.parameterCount()];
    Arrays.fill(values, UNSET);
  }

  @Override
  public boolean execute() throws SQLException {
    begin();
    run(prepared, bound(), Wanted.EITHER);
    return hasRows();
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    begin();
    runWith(bound(), Wanted.ROWS);
    return currentResult();
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    begin();
    return runWith(bound(), Wanted.COUNT);
  }

  @Override
  public int executeUpdate() throws SQLException {
    return toInt(executeLargeUpdate());
  }

  @Override
  public void addBatch() throws SQLException {
    checkOpen();
    batch.add(bound());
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
      if (batch.size() > 1 && insertAtOnce()) {
        return LongStream.generate(() -> 1).limit(batch.size()).toArray();
      }
      return runBatch(batch.size(), position -> runWith(batch.get(position), Wanted.COUNT));
    } finally {
      batch.clear();
    }
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Arrays.fill(values, UNSET);
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    @Nullable Object[] known = values.clone();
    Arrays.setAll(known, i -> values[i] == UNSET ? null : values[i]);
    List<Column> columns = Errors.call(() -> prepared.columns(known));
    return columns.isEmpty() ? null : new JdbcResultSetMetaData(JdbcColumn.of(columns));
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    checkOpen();
    return new JdbcParameterMetaData(values.length, inferred());
  }

  @Override
  public String toString() {
    return prepared.toString();
  }

  @Override
  void set(int position, @Nullable Object value) throws SQLException {
    checkOpen();
    values[Errors.index(position, values.length, "parameter")] = value;
  }

  @Override
  boolean wantsInstant(int position) throws SQLException {
    int index = Errors.index(position, values.length, "parameter");
    List<JdbcColumn> types = inferred();
    return !types.isEmpty() && types.get(index).type() == JdbcType.TIMESTAMP;
  }

  @Override
  void checkTakesText() throws SQLException {
    throw Errors.of("55000", "A prepared statement cannot be given other SQL. Use a Statement.");
  }

  /** The types that the parameters' contexts give them; none if only their values can. */
  private List<JdbcColumn> inferred() {
    if (inferred == null) {
      try {
        inferred = JdbcColumn.of(prepared.parameters());
      } catch (SlotwiseException needsValues) {
        // Anything else that is wrong with the statement is reported when it runs.
        inferred = List.of();
      }
    }
    return inferred;
  }

  /** Returns false, having done nothing, if the batch cannot be one INSERT. */
  private boolean insertAtOnce() throws SQLException {
    List<List<@Nullable Object>> rows =
        batch.stream().map(Arrays::<@Nullable Object>asList).toList();
    try {
      Errors.call(start(prepared, timed -> timed.insertAll(rows))::await);
      return true;
    } catch (SQLFeatureNotSupportedException e) {
      return false;
    } catch (SQLException e) {
      throw Errors.ofBatch("The batch", e, allFailed(rows.size()));
    }
  }

  private long runWith(@Nullable Object[] bound, Wanted wanted) throws SQLException {
    if (returnsRows == null) {
      returnsRows = !Errors.call(() -> prepared.columns(bound)).isEmpty();
    }
    checkKind(returnsRows, wanted);
    run(prepared, bound, Wanted.EITHER);
    return currentCount();
  }

  private @Nullable Object[] bound() throws SQLException {
    for (int i = 0; i < values.length; i++) {
      if (values[i] == UNSET) {
        throw Errors.of("07001", "Parameter " + (i + 1) + " has not been set");
      }
    }
    return values.clone();
  }
}
