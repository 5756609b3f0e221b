package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.CollectingCalls;
import java.util.ArrayList;
import java.util.List;

/** Turns {@code ARRAY(query)} into a query of one value, by an aggregate that keeps the order. */
final class ArraySubquery {
  private final List<Node.Order> order = new ArrayList<>();
  private Expr limit = CollectingCalls.NO_LIMIT;

  private ArraySubquery() {}

  static boolean isSorted(Node node) {
    return node instanceof Node.Sort || node.inputs().stream().anyMatch(ArraySubquery::isSorted);
  }

  static Bound collect(PlanBuilder builder, Bound query) {
    ArraySubquery subquery = new ArraySubquery();
    Node node = subquery.unordered(query.node());
    Calls calls = builder.calls();
    Expr value = calls.coercion().settle(query.values().get(0));
    List<Expr> row = new ArrayList<>(List.of(value));
    StringBuilder orders = new StringBuilder();
    for (Node.Order key : subquery.order) {
      row.add(key.column());
      orders.append(CollectingCalls.order(key.descending(), key.nullsFirst()));
    }
    PlanBuilder.Columns state =
        builder.compute(
            node,
            List.of(
                new CollectingCalls(calls)
                    .list(row, orders.toString(), subquery.limit, false, false)));
    Node.Measure all =
        new Node.Measure(
            builder.newColumn(Type.BYTES), AggregateCall.Op.COMBINE, state.columns().get(0));
    return new Bound(
        new Node.Aggregate(state.node(), List.of(), List.of(all)),
        List.of(calls.nested().orEmpty(CollectingCalls.collected(all.target(), value.type()))));
  }

  /** The plan without what the aggregate takes over: its order, and a limit for each outer row. */
  private Node unordered(Node node) {
    if (node instanceof Node.Sort sort) {
      order.addAll(sort.keys());
      return sort.input();
    }
    if (node instanceof Node.Limit first && limit.equals(CollectingCalls.NO_LIMIT)) {
      if (first.offset().equals(Plans.integer(0)) && Plans.hasFreeColumns(first)) {
        limit = first.count();
        return unordered(first.input());
      }
      if (first.input() instanceof Node.Sort sort) {
        order.addAll(sort.keys());
      }
      return node;
    }
    if (node instanceof Node.Series series) {
      order.add(
          new Node.Order(
              series.column(),
              series.step() instanceof Expr.Literal step
                  && step.value() instanceof Long by
                  && by < 0,
              true));
    }
    if (node instanceof Node.Unnest unnest) {
      // No order is promised without ORDER BY, but that of the array is what everybody expects.
      Node input = hasLimit(node) ? unnest.input() : unordered(unnest.input());
      order.add(new Node.Order(unnest.offset(), false, true));
      return Plans.over(node, input);
    }
    boolean perRow =
        node instanceof Node.Compute || (node instanceof Node.Filter && !hasLimit(node));
    return perRow ? Plans.over(node, unordered(node.inputs().get(0))) : node;
  }

  private static boolean hasLimit(Node node) {
    return node instanceof Node.Limit || node.inputs().stream().anyMatch(ArraySubquery::hasLimit);
  }
}
