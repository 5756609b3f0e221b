package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Plans;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One input of a {@link JoinRegion}. An INNER vertex can join anything. Any other is the right side
 * of a join of its kind, whose left side is any set of vertices with the columns that it reads.
 */
final class Vertex {
  final JoinKind kind;

  /** The ids of the columns of {@link #node}, and of the mark. */
  final BitSet columns;

  /** The conditions of its own join, unless it is INNER. */
  final List<Expr> conditions;

  /** The conditions on it alone. */
  final List<Expr> filters = new ArrayList<>();

  Node node;
  Node.@Nullable Mark mark;

  Vertex(JoinKind kind, Node node, List<Expr> conditions, Node.@Nullable Mark mark) {
    this.kind = kind;
    this.node = node;
    this.conditions = new ArrayList<>(conditions);
    this.mark = mark;
    this.columns = Plans.ids(node.columns());
    if (mark != null) {
      columns.set(mark.column().index());
    }
  }

  boolean isInner() {
    return kind == JoinKind.INNER;
  }

  /** The expressions that its own join evaluates. */
  List<Expr> reads() {
    return mark == null ? conditions : Plans.concat(conditions, List.of(mark.membership()));
  }
}
