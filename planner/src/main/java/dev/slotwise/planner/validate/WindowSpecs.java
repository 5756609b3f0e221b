package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWindow;
import org.jspecify.annotations.Nullable;

/** The windows that one SELECT names, and what a window means once its name is looked up. */
final class WindowSpecs {
  /** A window that refers to no other. If it has a frame, that is the one of {@code framed}. */
  record Spec(List<SqlNode> partition, List<SqlNode> order, @Nullable SqlWindow framed) {}

  private final Syntax syntax;
  private final Map<String, Spec> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  WindowSpecs(Syntax syntax, List<SqlNode> declarations) {
    this.syntax = syntax;
    for (SqlNode declaration : declarations) {
      SqlIdentifier name = requireNonNull(((SqlWindow) declaration).getDeclName());
      if (named.put(name.getSimple(), resolve(declaration)) != null) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "There are several windows named " + name.getSimple(),
            name);
      }
    }
  }

  /** What follows OVER. */
  Spec resolve(SqlNode over) {
    if (over instanceof SqlIdentifier name) {
      Spec spec = named.get(name.getSimple());
      if (spec == null) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "Unknown window "
                + name.getSimple()
                + Spelling.suggest(name.getSimple(), List.copyOf(named.keySet())),
            name);
      }
      return spec;
    }
    SqlWindow window = (SqlWindow) over;
    Spec own =
        new Spec(
            window.getPartitionList(),
            window.getOrderList(),
            window.getLowerBound() == null ? null : window);
    SqlIdentifier name = window.getRefName();
    if (name == null) {
      return own;
    }
    Spec base = resolve(name);
    if (!own.partition.isEmpty()
        || (!own.order.isEmpty() && !base.order.isEmpty())
        || (base.framed != null && (own.framed != null || !own.order.isEmpty()))) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "A window that builds on "
              + name.getSimple()
              + " can only add the ORDER BY or the frame that would follow its clauses",
          over);
    }
    return new Spec(
        base.partition,
        own.order.isEmpty() ? base.order : own.order,
        own.framed == null ? base.framed : own.framed);
  }
}
