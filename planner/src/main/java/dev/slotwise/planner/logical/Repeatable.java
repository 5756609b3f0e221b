package dev.slotwise.planner.logical;

import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.AggregateCall.Op;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/**
 * Makes the copies of a plan agree. Run twice, a LIMIT may take other rows, a window may order ties
 * otherwise, and a FLOAT64 sum may round otherwise.
 */
public final class Repeatable {
  private Repeatable() {}

  /** Whether a plan may give other rows at each run. */
  public static boolean varies(Node node) {
    return !(node instanceof Node.Once)
        && (variesItself(node) || node.inputs().stream().anyMatch(Repeatable::varies));
  }

  /** The plan with its topmost parts that may vary marked as computed once. */
  static Node of(PlanBuilder builder, Node node) {
    if (node instanceof Node.Once) {
      return node;
    }
    // A filter stays with its window, which can then drop rows early.
    if (variesItself(node)
        || (node instanceof Node.Filter filter && variesItself(filter.input()))) {
      return new Node.Once(node, builder.newId());
    }
    return Plans.withInputs(node, input -> of(builder, input));
  }

  private static boolean variesItself(Node node) {
    if (node instanceof Node.Aggregate aggregate) {
      return aggregate.measures().stream()
          .anyMatch(measure -> varies(measure.op(), measure.target().type()));
    }
    if (node instanceof Node.Analytic analytic) {
      return analytic.window().calls().stream().anyMatch(Repeatable::varies);
    }
    return node instanceof Node.Limit || node.reads().stream().anyMatch(Functions::isVolatile);
  }

  private static boolean varies(Op op, Type type) {
    return op == Op.ANY_VALUE || op == Op.COMBINE || (op == Op.SUM && type.kind() == Kind.FLOAT64);
  }

  private static boolean varies(WindowCall call) {
    return switch (call.op()) {
      case RANK, DENSE_RANK, PERCENT_RANK, CUME_DIST, PERCENTILE_CONT, PERCENTILE_DISC -> false;
      case COUNT, SUM, MIN, MAX ->
          (call.frame().rows() && !call.frame().equals(Frame.WHOLE))
              || varies(Op.valueOf(call.op().name()), call.type());
      default -> true;
    };
  }
}
