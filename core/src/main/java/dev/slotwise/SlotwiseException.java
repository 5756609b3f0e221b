package dev.slotwise;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The failure of any call or statement. Its message says what was wrong and where. */
public final class SlotwiseException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String sqlState;

  SlotwiseException(SqlState state, String message) {
    super(message);
    this.sqlState = state.code();
  }

  SlotwiseException(QueryException failure) {
    super(failure.getMessage(), failure.getCause());
    this.sqlState = failure.state().code();
  }

  /** Calls into the engine, and lets no other kind of exception out. */
  static <T extends @Nullable Object> T call(Supplier<T> action) {
    try {
      return action.get();
    } catch (SlotwiseException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw new SlotwiseException(QueryException.of(e));
    }
  }

  static void run(Runnable action) {
    call(
        () -> {
          action.run();
          return true;
        });
  }

  /**
   * The five-character SQLSTATE: class {@code 22} for a bad value, {@code 42} for syntax and names,
   * {@code 0A} for what is not supported, {@code 53} for resources, {@code 55000} for use after
   * close, and {@code 57014} for a job that was cancelled or timed out.
   */
  public String sqlState() {
    return sqlState;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
