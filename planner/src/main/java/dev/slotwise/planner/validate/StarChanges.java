package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.validate.ExpressionRewriter.SelectItem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;

/** Applies EXCEPT and REPLACE to the items that a star stands for. */
final class StarChanges {
  private final ExpressionRewriter expressions;
  private final List<SelectItem> items;
  private final Set<String> named = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  StarChanges(ExpressionRewriter expressions, List<SelectItem> items) {
    this.expressions = expressions;
    this.items = items;
  }

  /** {@code star} is a {@link QuerySyntax#STAR}. */
  List<SelectItem> apply(SqlCall star) {
    for (SqlNode name : star.<SqlNodeList>operand(1)) {
      items.removeAll(find((SqlIdentifier) name));
    }
    if (items.isEmpty()) {
      throw error("EXCEPT leaves no column", star);
    }
    for (SqlNode item : star.<SqlNodeList>operand(2)) {
      if (!(SqlNodes.alias(item) instanceof SqlIdentifier name)) {
        throw error("Each item of REPLACE needs AS and the name of a column", item);
      }
      List<SelectItem> found = find(name);
      if (found.size() > 1) {
        throw error("There are several columns named " + name + " to replace", name);
      }
      items.set(
          items.indexOf(found.get(0)),
          new SelectItem(found.get(0).name(), () -> expressions.rewrite(SqlNodes.unaliased(item))));
    }
    Map<Integer, SelectItem> renamed = new HashMap<>();
    for (SqlNode item : star.<SqlNodeList>operand(3)) {
      if (!(SqlNodes.alias(item) instanceof SqlIdentifier name
          && SqlNodes.unaliased(item) instanceof SqlIdentifier old
          && old.isSimple())) {
        throw error("Each item of RENAME is a column and its new name", item);
      }
      find(old)
          .forEach(
              found ->
                  renamed.put(
                      items.indexOf(found), new SelectItem(name.getSimple(), found.value())));
    }
    renamed.forEach(items::set);
    return items;
  }

  private List<SelectItem> find(SqlIdentifier identifier) {
    String name = identifier.getSimple();
    if (!named.add(name)) {
      throw error("EXCEPT and REPLACE name " + name + " twice", identifier);
    }
    List<SelectItem> found =
        items.stream().filter(item -> item.name().equalsIgnoreCase(name)).toList();
    if (found.isEmpty()) {
      throw expressions.syntax.error(
          SqlState.UNKNOWN_COLUMN,
          "The * gives no column "
              + name
              + Spelling.suggest(name, items.stream().map(SelectItem::name).toList()),
          identifier);
    }
    return found;
  }

  private QueryException error(String message, SqlNode node) {
    return expressions.syntax.error(SqlState.INVALID_STATEMENT, message, node);
  }
}
