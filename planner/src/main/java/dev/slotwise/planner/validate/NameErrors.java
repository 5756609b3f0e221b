package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;

/** The errors for a column that cannot be used where it is, with advice where there is any. */
final class NameErrors {
  private NameErrors() {}

  static QueryException notGrouped(Syntax syntax, String column, SqlNode origin) {
    String subject = column.endsWith("*") ? "Every column of " + column : "Column " + column;
    return syntax.error(
        SqlState.INVALID_STATEMENT,
        subject + " must be in GROUP BY or inside an aggregate",
        origin);
  }

  static QueryException ambiguous(
      Syntax syntax, SqlIdentifier identifier, List<Scope.Entry> found) {
    List<String> choices =
        found.stream()
            .filter(entry -> !entry.origins().get(0).item().name().isEmpty())
            .map(entry -> Util.last(entry.origins().get(0).item().name()) + "." + entry.name())
            .distinct()
            .toList();
    return syntax.error(
        SqlState.INVALID_STATEMENT,
        "Column "
            + identifier
            + " is ambiguous"
            + (choices.size() > 1 ? "; write " + String.join(" or ", choices) : ""),
        identifier);
  }

  /** For a column, or for {@code table.*}, that no scope has. */
  static QueryException unknown(
      Syntax syntax, SqlIdentifier identifier, Scope scope, List<String> aliases) {
    List<String> qualifier = Util.skipLast(identifier.names);
    List<String> columns = new ArrayList<>();
    List<String> tables = new ArrayList<>();
    for (Scope level : scope.chain()) {
      level.entries(qualifier).forEach(entry -> columns.add(entry.name()));
      level.items.stream()
          .filter(item -> !item.name().isEmpty())
          .forEach(item -> tables.add(Util.last(item.name())));
    }
    if (!qualifier.isEmpty() && columns.isEmpty()) {
      return syntax.error(
          SqlState.UNKNOWN_TABLE,
          "There is no table "
              + String.join(".", qualifier)
              + " in FROM"
              + Spelling.suggest(Util.last(qualifier), tables),
          identifier);
    }

    columns.addAll(aliases);
    columns.removeIf(String::isEmpty);
    String advice = Spelling.suggest(Util.last(identifier.names), columns);
    if (advice.isEmpty() && syntax.source(identifier).sql().startsWith("\"")) {
      advice = "; for a string, use single quotes";
    }
    return syntax.error(
        SqlState.UNKNOWN_COLUMN,
        "Unknown column " + String.join(".", identifier.names) + advice,
        identifier);
  }
}
