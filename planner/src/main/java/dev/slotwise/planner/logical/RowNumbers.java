package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import dev.slotwise.planner.typing.Calls;
import java.util.List;

/** The operations that are built by numbering rows. */
public final class RowNumbers {
  private RowNumbers() {}

  /** Adds a column that tells equal rows apart, for INTERSECT ALL and EXCEPT ALL. */
  public static Columns ofDuplicates(PlanBuilder builder, Columns input) {
    Columns numbered = number(builder, input.node(), input.columns(), List.of());
    return new Columns(numbered.node(), Plans.concat(input.columns(), numbered.columns()));
  }

  /** Applies a limit, and the order of its own input, to each partition of {@code rows}. */
  static Node limit(PlanBuilder builder, Node.Limit limit, Node rows, List<Column> partition) {
    Columns numbered = number(builder, rows, partition, orderOf(limit.input()));
    Column number = numbered.columns().get(0);
    Calls calls = builder.calls();
    return new Node.Filter(
        numbered.node(),
        limit.firstRows() >= 0
            ? List.of(calls.bind("<=", number, limit.count()))
            : List.of(
                calls.bind(">", number, limit.offset()),
                calls.bind("<=", calls.bind("-", number, limit.offset()), limit.count())));
  }

  private static List<Node.Order> orderOf(Node node) {
    if (node instanceof Node.Sort sort) {
      return sort.keys();
    }
    return node instanceof Node.Compute || node instanceof Node.Filter || node instanceof Node.Limit
        ? orderOf(node.inputs().get(0))
        : List.of();
  }

  private static Columns number(
      PlanBuilder builder, Node input, List<Column> partition, List<Node.Order> order) {
    Windowing windowing = new Windowing(builder, input);
    Expr number =
        windowing.add(
            new Windowing.Call(
                new Windowing.Analytic(WindowCall.Op.ROW_NUMBER, false, false),
                List.of(),
                List.copyOf(partition),
                order.stream()
                    .map(key -> new Windowing.Key(key.column(), key.descending(), key.nullsFirst()))
                    .toList(),
                Frame.WHOLE,
                false,
                Exclusions.Exclusion.NO_OTHERS));
    return builder.compute(windowing.build(), List.of(number));
  }
}
