package dev.slotwise.spark.task;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one attempt at a task tells the driver.
 *
 * @param output null unless it went to a shuffle
 * @param receipt what it wrote to storage
 * @param failure the query's own error, which another attempt would only repeat
 */
public record Report(
    int task,
    Counters counters,
    @Nullable Output output,
    @Nullable Serializable receipt,
    List<String> warnings,
    @Nullable Failure failure)
    implements Serializable {
  /**
   * The rows that a task made.
   *
   * @param rows of each partition
   * @param bytes of each partition, in flat columns
   * @param handed the rows themselves, if they were few enough to be kept out of the shuffle
   */
  @SuppressWarnings("ArrayRecordComponent") // Outputs are compared by their checksums.
  public record Output(
      long[] rows, long[] bytes, long checksum, @Nullable List<Block> handed, List<byte[]> sample)
      implements Serializable {}

  /** An error without its cause, which need not be serializable. */
  public record Failure(SqlState state, String message) implements Serializable {}

  public void throwFailure() {
    if (failure != null) {
      throw new QueryException(failure.state, failure.message);
    }
  }

  /** Whether readers of the shuffle get the same rows after a {@code later} attempt as before. */
  public boolean isRepeatedBy(Report later) {
    if (output == null || later.output == null) {
      return true;
    }
    return output.handed != null
        ? later.output.handed != null
        : later.output.handed == null && output.checksum == later.output.checksum;
  }
}
