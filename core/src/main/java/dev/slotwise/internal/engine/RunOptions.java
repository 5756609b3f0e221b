package dev.slotwise.internal.engine;

import dev.slotwise.internal.load.StagedRows;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How one run of a statement differs from the usual.
 *
 * @param keepRows whether a query's rows go to the caller, or are dropped
 * @param timeout applies if it is shorter than the session's; zero is none
 * @param rows what the statement reads as {@link StagedRows#NAME}, and closes
 */
public record RunOptions(boolean keepRows, Duration timeout, @Nullable StagedRows rows) {
  Duration timeoutWithin(Duration session) {
    return timeout.isZero() || (!session.isZero() && session.compareTo(timeout) < 0)
        ? session
        : timeout;
  }

  void release() {
    if (rows != null) {
      rows.close();
    }
  }
}
