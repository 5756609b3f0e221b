package dev.slotwise.internal.explain;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;

/** Why a job failed. Unlike the exception, it holds no stack and no cause. */
public record Failure(SqlState state, String message) {
  public static Failure of(QueryException exception) {
    return new Failure(exception.state(), exception.getMessage());
  }

  /** The nearest of BigQuery's error reasons. */
  public String reason() {
    return switch (state) {
      case CANCELLED, CLOSED -> "stopped";
      case UNKNOWN_TABLE, UNKNOWN_OBJECT -> "notFound";
      case NOT_PERMITTED -> "accessDenied";
      case ALREADY_EXISTS -> "duplicate";
      case UNSUPPORTED -> "notImplemented";
      case BILLING_LIMIT -> "bytesBilledLimitExceeded";
      case IO -> "backendError";
      case INTERNAL -> "internalError";
      default -> state.code().matches("5[34].*") ? "resourcesExceeded" : "invalidQuery";
    };
  }
}
