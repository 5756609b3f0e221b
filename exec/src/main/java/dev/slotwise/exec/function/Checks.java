package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;

/** Functions whose purpose is to fail. */
public final class Checks {
  private Checks() {}

  @SqlFunction(value = "$ERROR(STRING) -> BOOL", fails = true)
  @SuppressWarnings("DoNotCallSuggester") // Generated code calls it, in order to fail.
  public static boolean error(long message) {
    throw new QueryException(SqlState.BAD_VALUE, Views.toText(message));
  }

  @SqlFunction(value = "$SINGLE_ROW(INT64) -> BOOL", fails = true)
  public static boolean singleRow(long rows) {
    if (rows > 1) {
      throw new QueryException(SqlState.BAD_VALUE, "A scalar subquery produced more than one row");
    }
    return true;
  }
}
