package dev.slotwise.internal.pending;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.table.Table;
import java.util.Map;
import org.jspecify.annotations.Nullable;

public final class FileTables {
  public Table open(@Nullable String format, String path, Map<String, Object> options) {
    throw new QueryException(SqlState.UNSUPPORTED, "Files cannot be read yet");
  }
}
