package dev.slotwise.jdbc.internal;

import dev.slotwise.SlotwiseException;
import java.sql.BatchUpdateException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Makes the subclass of {@link SQLException} that goes with an SQLSTATE. */
final class Errors {
  static final String CANCELLED = "57014";

  private Errors() {}

  static SQLException of(SlotwiseException failure) {
    if (failure.sqlState().equals(CANCELLED) && failure.getCause() instanceof TimeoutException) {
      return new SQLTimeoutException(failure.getMessage(), CANCELLED);
    }
    SQLException error = of(failure.sqlState(), failure.getMessage());
    if (failure.getCause() != null) {
      error.initCause(failure.getCause());
    }
    return error;
  }

  static SQLException of(String state, String message) {
    return switch (state.substring(0, 2)) {
      case "08" -> new SQLNonTransientConnectionException(message, state);
      case "0A" -> new SQLFeatureNotSupportedException(message, state);
      case "21", "22" -> new SQLDataException(message, state);
      case "23" -> new SQLIntegrityConstraintViolationException(message, state);
      case "42" -> new SQLSyntaxErrorException(message, state);
      case "40" -> new SQLTransactionRollbackException(message, state);
      // A full queue empties by itself.
      case "53" ->
          state.equals("53000")
              ? new SQLTransientException(message, state)
              : new SQLException(message, state);
      default -> new SQLException(message, state);
    };
  }

  static BatchUpdateException ofBatch(String culprit, SQLException cause, long[] counts) {
    BatchUpdateException failure =
        new BatchUpdateException(
            culprit + " failed: " + cause.getMessage(), cause.getSQLState(), 0, counts, cause);
    failure.setNextException(cause);
    return failure;
  }

  /** Calls the embedded API. */
  static <T> T call(Supplier<T> action) throws SQLException {
    try {
      return action.get();
    } catch (SlotwiseException e) {
      throw of(e);
    }
  }

  static void run(Runnable action) throws SQLException {
    try {
      action.run();
    } catch (SlotwiseException e) {
      throw of(e);
    }
  }

  static SQLException unsupported(String feature) {
    return of("0A000", "The driver does not support " + feature);
  }

  static SQLException closed(String what) {
    return of("55000", "The " + what + " is closed");
  }

  static void checkNotNegative(long value, String what) throws SQLException {
    if (value < 0) {
      throw of("22023", "The " + what + " cannot be negative, but is " + value);
    }
  }

  /** Checks a JDBC position, which counts from 1, and returns it counted from 0. */
  static int index(int position, int count, String what) throws SQLException {
    if (position < 1 || position > count) {
      String range = count == 0 ? "there are none" : "they are numbered 1 to " + count;
      throw of("07009", "There is no " + what + " " + position + ": " + range);
    }
    return position - 1;
  }
}
