package dev.slotwise.jdbc.internal;

import dev.slotwise.Cursor;
import dev.slotwise.Result;
import dev.slotwise.SlotwiseException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The rows of a job. These methods run for every value, so they catch without making a lambda. */
final class JobRows implements Rows {
  private final TimedJob job;
  private final Result result;
  private final Cursor cursor;

  JobRows(TimedJob job, Result result) throws SQLException {
    this.job = job;
    this.result = result;
    this.cursor = Errors.call(result::cursor);
  }

  @Override
  public boolean next() throws SQLException {
    try {
      return cursor.next();
    } catch (SlotwiseException e) {
      throw job.error(e);
    }
  }

  @Override
  public boolean isNull(int column) throws SQLException {
    try {
      return cursor.isNull(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public @Nullable Object object(int column) throws SQLException {
    try {
      return cursor.getObject(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public @Nullable String text(int column) throws SQLException {
    try {
      return cursor.getString(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public long int64(int column) throws SQLException {
    try {
      return cursor.getLong(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public double float64(int column) throws SQLException {
    try {
      return cursor.getDouble(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public void close() throws SQLException {
    job.stopTimer();
    Errors.run(result::close);
  }
}
