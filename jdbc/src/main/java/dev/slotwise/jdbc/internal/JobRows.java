package dev.slotwise.jdbc.internal;

import dev.slotwise.Cursor;
import dev.slotwise.Result;
import dev.slotwise.SlotwiseException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The rows of a job. These methods run for every value, so they catch without making a lambda. */
final class JobRows implements Rows {
  private final Result result;

  /** Made by the first move, since until then the caller may still ask for Arrow batches. */
  private @Nullable Cursor cursor;

  JobRows(Result result) {
    this.result = result;
  }

  @Override
  public Result result() {
    return result;
  }

  @Override
  public boolean next() throws SQLException {
    try {
      return cursor().next();
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public boolean isNull(int column) throws SQLException {
    try {
      return cursor().isNull(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public @Nullable Object object(int column) throws SQLException {
    try {
      return cursor().getObject(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public @Nullable String text(int column) throws SQLException {
    try {
      return cursor().getString(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public long int64(int column) throws SQLException {
    try {
      return cursor().getLong(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public double float64(int column) throws SQLException {
    try {
      return cursor().getDouble(column);
    } catch (SlotwiseException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public void close() throws SQLException {
    Errors.run(result::close);
  }

  private Cursor cursor() {
    if (cursor == null) {
      cursor = result.cursor();
    }
    return cursor;
  }
}
