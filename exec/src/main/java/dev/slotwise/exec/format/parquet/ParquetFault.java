package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.nio.file.Path;

/** Something wrong in a file. It is raised where the place is unknown, and placed further up. */
final class ParquetFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final SqlState state;

  ParquetFault(SqlState state, String reason) {
    super(reason, null, false, false);
    this.state = state;
  }

  static ParquetFault damaged(String reason) {
    return new ParquetFault(SqlState.BAD_FILE, "it is damaged (" + reason + ")");
  }

  static ParquetFault unsupported(String what) {
    return new ParquetFault(SqlState.UNSUPPORTED, what + " is not supported");
  }

  /** Fails unless {@code length} bytes from {@code at} end by {@code end}. */
  static void require(long length, long at, long end) {
    if (length < 0 || length > end - at) {
      throw damaged("values run past the end of their page");
    }
  }

  QueryException in(Path file) {
    return new QueryException(
        state, "Cannot read the Parquet file '%s': %s".formatted(file, getMessage()));
  }

  QueryException in(Path file, String column) {
    return new QueryException(
        state,
        "Cannot read column '%s' of the Parquet file '%s': %s"
            .formatted(column, file, getMessage()));
  }
}
