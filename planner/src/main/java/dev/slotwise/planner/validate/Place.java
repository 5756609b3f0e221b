package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.SqlText;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlNode;

/** A place in a script, at which failures that have no position of their own are reported. */
record Place(SqlText text, int offset) {
  static Place of(Syntax syntax, SqlNode node) {
    return new Place(syntax.text(), syntax.offset(node));
  }

  <T> T run(Supplier<T> action) {
    return text.at(offset, action);
  }

  QueryException error(SqlState state, String message) {
    return text.error(state, message, offset);
  }
}
