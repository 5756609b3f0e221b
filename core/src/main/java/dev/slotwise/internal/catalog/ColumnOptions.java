package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.TypeNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The options of a file that hold names of types, which only the planner can read. */
final class ColumnOptions {
  private ColumnOptions() {}

  /** The same options, with a list of fields in place of each such text. */
  static Map<String, Object> parsed(Map<String, Object> options) {
    Map<String, Object> parsed = new HashMap<>(options);
    for (String name : List.of("columns", "types")) {
      if (options.get(name) instanceof String text) {
        try {
          parsed.put(name, TypeNames.parseColumns(SqlText.of(text, Dialect.STANDARD)));
        } catch (QueryException e) {
          throw new QueryException(
              SqlState.BAD_ARGUMENT,
              "The option %s looks like 'zip STRING, \"unit price\" DECIMAL(10,2)'. %s"
                  .formatted(name, e.getMessage()),
              e);
        }
      }
    }
    return parsed;
  }
}
