package dev.slotwise.exec.error;

import org.jspecify.annotations.Nullable;

/** A failure whose message is fit for the user: what was wrong, where, and what to do. */
public final class QueryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final SqlState state;

  public QueryException(SqlState state, String message) {
    this(state, message, null);
  }

  public QueryException(SqlState state, String message, @Nullable Throwable cause) {
    // SAFE_CAST may throw one of these for every row, and only an internal fault needs a trace.
    super(message, cause, false, state == SqlState.INTERNAL);
    this.state = state;
  }

  /** Returns {@code failure} if it is already fit for the user, and wraps it otherwise. */
  public static QueryException of(Throwable failure) {
    if (failure instanceof QueryException known) {
      return known;
    }
    if (failure instanceof OutOfMemoryError) {
      return new QueryException(
          SqlState.OUT_OF_MEMORY, "The JVM is out of memory: " + failure.getMessage(), failure);
    }
    return new QueryException(SqlState.INTERNAL, "Internal error: " + failure, failure);
  }

  /** The failure of a transaction that cannot commit, because of what another one has done. */
  public static QueryException conflict(String done) {
    return new QueryException(
        SqlState.CONFLICT,
        "A concurrent transaction has %s, so this one was undone. Run it again.".formatted(done));
  }

  public SqlState state() {
    return state;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
