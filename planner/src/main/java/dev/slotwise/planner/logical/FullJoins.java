package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Builds a FULL join whose condition no join operator can check, since a subquery reads both sides.
 */
public final class FullJoins {
  private FullJoins() {}

  /**
   * The pairs of two plans that {@code filter} keeps of their product, and the rows that are in
   * none.
   */
  public static Node fromPairs(
      PlanBuilder builder, Node first, Node second, UnaryOperator<Node> filter) {
    Node left = Repeatable.of(builder, first);
    Node right = Repeatable.of(builder, second);
    Node pairs =
        Repeatable.of(builder, filter.apply(new Node.Join(JoinKind.INNER, left, right, List.of())));
    List<Column> columns = Plans.concat(left.columns(), right.columns());
    List<Columns> parts =
        List.of(
            builder.copy(pairs, columns),
            unmatched(builder, left, pairs, columns),
            unmatched(builder, right, pairs, columns));
    return new Node.Union(
        parts.stream().map(Columns::node).toList(),
        parts.stream().map(Columns::columns).toList(),
        columns);
  }

  /** Rows that agree in all that the pairs' plan reads either all have a match or all have none. */
  private static Columns unmatched(
      PlanBuilder builder, Node side, Node pairs, List<Column> columns) {
    BitSet read = Plans.readAnywhere(pairs);
    List<Column> compared =
        side.columns().stream().filter(column -> read.get(column.index())).toList();
    Columns matched = builder.copy(pairs, compared);
    Node rest =
        new Node.Join(
            JoinKind.ANTI,
            side,
            matched.node(),
            PlanBuilder.notDistinct(compared, matched.columns()));
    BitSet own = Plans.ids(side.columns());
    Columns padded =
        builder.compute(
            rest,
            columns.stream()
                .<Expr>map(c -> own.get(c.index()) ? c : new Expr.Literal(null, c.type()))
                .toList());
    return builder.copy(padded.node(), padded.columns());
  }
}
