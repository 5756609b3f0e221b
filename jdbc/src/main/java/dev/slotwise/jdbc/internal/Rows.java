package dev.slotwise.jdbc.internal;

import dev.slotwise.Result;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What a result set moves through. Columns count from 0, and values are the embedded API's. */
interface Rows {
  /** The result that the rows come from; null if the driver made them. */
  default @Nullable Result result() {
    return null;
  }

  boolean next() throws SQLException;

  boolean isNull(int column) throws SQLException;

  @Nullable Object object(int column) throws SQLException;

  @Nullable String text(int column) throws SQLException;

  /** A value of an INT64 column that is not NULL, unboxed. */
  long int64(int column) throws SQLException;

  /** A value of a FLOAT64 column that is not NULL, unboxed. */
  double float64(int column) throws SQLException;

  /** Frees what the rows hold. It may be called again, and from any thread. */
  void close() throws SQLException;
}
