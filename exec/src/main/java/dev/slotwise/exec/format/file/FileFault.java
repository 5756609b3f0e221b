package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.nio.file.Path;

/** Something wrong in a file. It is raised where the place is unknown, and placed further up. */
public final class FileFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final SqlState state;

  public FileFault(SqlState state, String reason) {
    super(reason, null, false, false);
    this.state = state;
  }

  public static FileFault damaged(String reason) {
    return new FileFault(SqlState.BAD_FILE, "it is damaged (" + reason + ")");
  }

  public static FileFault unsupported(String what) {
    return new FileFault(SqlState.UNSUPPORTED, what + " is not supported");
  }

  /** A fault, or a value too large for a limit, as something to place. Throws any other failure. */
  public static FileFault of(RuntimeException failure) {
    if (failure instanceof FileFault fault) {
      return fault;
    } else if (failure instanceof QueryException e
        && (e.state() == SqlState.LIMIT_EXCEEDED || e.state() == SqlState.OUT_OF_MEMORY)) {
      return new FileFault(e.state(), e.getMessage());
    }
    throw failure;
  }

  public QueryException in(String format, Path file) {
    return in("the %s file '%s'".formatted(format, file));
  }

  public QueryException in(String format, Path file, String column) {
    return in("column '%s' of the %s file '%s'".formatted(column, format, file));
  }

  public QueryException in(String place) {
    return new QueryException(state, "Cannot read " + place + ": " + getMessage());
  }
}
