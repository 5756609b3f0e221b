package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans UNNEST, and runs a correlated one on the rows that it reads rather than through a join. */
public final class Unnesting {
  private Unnesting() {}

  /**
   * The elements of an array over the one row of {@code input}, and their positions from {@code
   * base}.
   */
  public static Bound of(PlanBuilder builder, Node input, Expr given, Expr base) {
    Type element = NestedTypes.item(given.type(), 0);
    Expr array = builder.calls().coercion().convert(given, Type.array(element));
    List<Expr.Column> columns = builder.newColumns(List.of(element, Type.INT64));
    Node rows = input.equals(Node.ONE_ROW) ? series(builder, array, columns) : null;
    Expr position =
        base.equals(Plans.integer(0))
            ? columns.get(1)
            : builder.calls().bind("+", columns.get(1), base);
    return builder
        .compute(
            rows != null
                ? rows
                : new Node.Unnest(input, array, columns.get(0), columns.get(1), false),
            List.of(columns.get(0), position))
        .bound();
  }

  /** A GENERATE_ARRAY of literals that was too long to fold is read as a series, on all slots. */
  private static @Nullable Node series(PlanBuilder builder, Expr array, List<Expr.Column> columns) {
    List<Expr> bounds = Plans.concat(Exprs.arguments(array), List.of(Plans.integer(1)));
    if (!Conditions.isCall(array, "GENERATE_ARRAY")
        || !bounds.stream()
            .allMatch(b -> b instanceof Expr.Literal literal && literal.value() instanceof Long)
        || bounds.get(2).equals(Plans.integer(0))) {
      return null;
    }
    Calls calls = builder.calls();
    return new Node.Compute(
        new Node.Series(columns.get(0), bounds.get(0), bounds.get(1), bounds.get(2)),
        columns.subList(1, 2),
        List.of(calls.bind("DIV", calls.bind("-", columns.get(0), bounds.get(0)), bounds.get(2))));
  }

  /** A lateral join as steps on top of its left side; null if the right side is not so simple. */
  static @Nullable Node onto(Node left, JoinKind kind, Node right, List<Expr> conditions) {
    if (!Plans.readAnywhere(right).intersects(Plans.ids(left.columns()))) {
      return null;
    }
    if (kind == JoinKind.INNER) {
      return isChain(right) ? Node.Filter.of(graft(right, left), conditions) : null;
    }
    return kind == JoinKind.LEFT
            && conditions.isEmpty()
            && right instanceof Node.Unnest unnest
            && unnest.input().equals(Node.ONE_ROW)
        ? new Node.Unnest(left, unnest.array(), unnest.element(), unnest.offset(), true)
        : null;
  }

  /** Whether a plan is steps that each look at one row, over no table. */
  private static boolean isChain(Node node) {
    return (node instanceof Node.Unnest
            || node instanceof Node.Compute
            || node instanceof Node.Filter)
        ? isChain(node.inputs().get(0))
        : node.equals(Node.ONE_ROW);
  }

  private static Node graft(Node chain, Node base) {
    return chain instanceof Node.Unary unary ? Plans.over(chain, graft(unary.input(), base)) : base;
  }
}
