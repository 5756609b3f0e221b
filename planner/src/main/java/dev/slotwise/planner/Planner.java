package dev.slotwise.planner;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Script;
import dev.slotwise.planner.text.SqlText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans statements. It keeps nothing between calls, and is safe across threads. */
public final class Planner {
  /**
   * Parses, checks and optimizes one statement, which may end in a semicolon. Every failure is a
   * {@link QueryException}.
   *
   * @param text from {@link SqlText#of} or {@link Script#split}
   * @param parameterHints the types of the values bound to the first parameters, null where the
   *     value is NULL or not yet known. A parameter with no hint takes its type from its context.
   */
  public Statement plan(SqlText text, Catalog catalog, List<@Nullable Type> parameterHints) {
    throw text.error(SqlState.UNSUPPORTED, "Statements cannot be planned yet", text.start());
  }
}
