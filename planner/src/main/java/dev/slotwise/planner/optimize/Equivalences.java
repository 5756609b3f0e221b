package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Plans;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;

/** The sets of columns, each from another INNER vertex, that join conditions make equal. */
final class Equivalences {
  private final List<List<Column>> classes = new ArrayList<>();

  /** Takes the equalities of columns out of {@code edges}. */
  Equivalences(List<Vertex> vertices, List<Expr> edges) {
    BitSet inner = new BitSet();
    vertices.stream().filter(Vertex::isInner).forEach(vertex -> inner.or(vertex.columns));
    edges.removeIf(edge -> Plans.readsOnly(edge, inner) && absorb(edge));
    // Two columns of one vertex are compared there, and then one of them stands for both.
    for (List<Column> members : classes) {
      for (Vertex vertex : vertices) {
        List<Column> own =
            members.stream().filter(member -> vertex.columns.get(member.index())).toList();
        for (int i = 1; i < own.size(); i++) {
          vertex.filters.add(Exprs.call("=", Type.BOOL, own.get(0), own.get(i)));
          members.remove(own.get(i));
        }
      }
    }
  }

  List<List<Column>> classes() {
    return classes;
  }

  /** The columns that equal a column, itself included. */
  List<Column> classOf(Column column) {
    return classes.stream()
        .filter(members -> members.contains(column))
        .findFirst()
        .orElse(List.of(column));
  }

  private boolean absorb(Expr edge) {
    if (Conditions.isCall(edge, "=")
        && Exprs.arguments(edge).get(0) instanceof Column left
        && Exprs.arguments(edge).get(1) instanceof Column right) {
      List<Column> merged =
          new ArrayList<>(new LinkedHashSet<>(Plans.concat(classOf(left), classOf(right))));
      classes.removeIf(members -> members.contains(left) || members.contains(right));
      classes.add(merged);
      return true;
    }
    return false;
  }
}
