package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Builds the FULL joins that are unions: nothing can match, or no join operator can check the
 * condition, since a subquery reads both sides.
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
    return union(
        List.of(
            builder.copy(pairs, columns),
            unmatched(builder, left, pairs, columns),
            unmatched(builder, right, pairs, columns)),
        columns);
  }

  /** A join ON FALSE. */
  public static Node ofNoPairs(PlanBuilder builder, Node left, Node right) {
    List<Column> columns = Plans.concat(left.columns(), right.columns());
    return union(List.of(padded(builder, left, columns), padded(builder, right, columns)), columns);
  }

  private static Node union(List<Columns> parts, List<Column> columns) {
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
    return padded(builder, rest, columns);
  }

  /** A copy of one side, with NULL in the other's columns. */
  private static Columns padded(PlanBuilder builder, Node side, List<Column> columns) {
    BitSet own = Plans.ids(side.columns());
    Columns padded =
        builder.compute(
            side,
            columns.stream()
                .<Expr>map(c -> own.get(c.index()) ? c : new Expr.Literal(null, c.type()))
                .toList());
    return builder.copy(padded.node(), padded.columns());
  }
}
