package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.plan.WindowCall.Op;
import dev.slotwise.planner.cost.Estimate;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Nullability;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** Spares a window the sorting of rows that it does not need. */
final class WindowShortcuts {
  private static final Set<Op> RANKINGS = Set.of(Op.ROW_NUMBER, Op.RANK, Op.DENSE_RANK);
  private static final Set<Op> AGGREGATES = Set.of(Op.COUNT, Op.SUM, Op.MIN, Op.MAX);
  private static final int LARGEST_TOP = 1024;
  private static final double FEWEST_ROWS = 100_000;
  private static final double FEWEST_ROWS_PER_GROUP = 64;

  private WindowShortcuts() {}

  /**
   * Where a condition keeps only the first ranks, most other rows can go before they are sorted.
   */
  static Relation underFilter(Relation relation, Expr condition) {
    if (!(relation instanceof Relation.Analytic analytic)
        || analytic.window().order().isEmpty()
        || !analytic.window().calls().stream()
            .allMatch(call -> RANKINGS.contains(call.op()) || call.op() == Op.LAG)) {
      return relation;
    }
    Window window = analytic.window();
    for (Expr conjunct : Exprs.conjuncts(condition)) {
      if (conjunct instanceof Expr.Call test
          && Set.of("=", "<", "<=").contains(test.name())
          && test.arguments().get(0) instanceof Column rank
          && test.arguments().get(1) instanceof Expr.Literal literal
          && literal.value() instanceof Long bound
          && bound <= LARGEST_TOP) {
        int call = rank.index() - analytic.input().types().size();
        if (call >= 0 && window.calls().get(call).op() != Op.LAG) {
          int count = (int) Math.max(1, bound > 1 && test.name().equals("<") ? bound - 1 : bound);
          boolean dense = window.calls().get(call).op() == Op.DENSE_RANK;
          return new Relation.Analytic(
              analytic.input(),
              window,
              new Step.TopPerGroup(window.partition(), window.order(), count, dense));
        }
      }
    }
    return relation;
  }

  /** COUNT of a value that is never NULL need not read it. */
  static Node.Analytic countingRows(Node.Analytic node) {
    Window window = node.window();
    if (window.calls().stream().noneMatch(call -> call.op() == Op.COUNT)) {
      return node;
    }
    BitSet notNull = Nullability.notNull(node.input());
    List<WindowCall> calls =
        window.calls().stream()
            .map(
                call ->
                    call.op() == Op.COUNT
                            && call.repeats().isEmpty()
                            && call.arguments().stream()
                                .allMatch(read -> notNull.get(node.reads().get(read).index()))
                        ? new WindowCall(
                            Op.COUNT,
                            List.of(),
                            List.of(),
                            call.constant(),
                            false,
                            call.frame(),
                            call.type())
                        : call)
            .toList();
    return Node.Analytic.of(
        node.input(),
        new Window(window.partition(), window.order(), window.tieBreaks(), calls),
        node.reads()::get,
        node.targets());
  }

  /**
   * Aggregates of a few whole partitions of a large table are joined to a second scan of it, so
   * that no row is held. Any other optimized window is returned as it is.
   */
  static Node asJoin(Node.Analytic node, Optimizer optimizer) {
    if (!isScan(node.input())
        || node.partition().stream().anyMatch(key -> key.type().kind().isNested())
        || !node.window().calls().stream()
            .allMatch(
                call ->
                    AGGREGATES.contains(call.op())
                        && call.frame().equals(Frame.WHOLE)
                        && call.repeats().isEmpty())) {
      return node;
    }
    PlanBuilder.Columns copy = optimizer.builder.copy(node.input(), node.reads());
    List<Node.Measure> measures = new ArrayList<>();
    for (WindowCall call : node.window().calls()) {
      measures.add(
          new Node.Measure(
              node.targets().get(measures.size()),
              AggregateCall.Op.valueOf(call.op().name()),
              call.arguments().isEmpty() ? null : copy.columns().get(call.arguments().get(0))));
    }
    List<Column> keys = node.window().partition().stream().map(copy.columns()::get).toList();
    Node groups = new Node.Aggregate(copy.node(), keys, measures);
    Estimate rows = optimizer.estimator.of(node.input());
    if (rows.rows()
        < Math.max(FEWEST_ROWS, FEWEST_ROWS_PER_GROUP * optimizer.estimator.of(groups).rows())) {
      return node;
    }
    return optimizer.estimator.declare(
        new Node.Join(
            JoinKind.INNER, node.input(), groups, PlanBuilder.notDistinct(node.partition(), keys)),
        rows);
  }

  private static boolean isScan(Node node) {
    return node instanceof Node.TableScan
        || ((node instanceof Node.Filter || node instanceof Node.Compute)
            && node.reads().stream().allMatch(Conditions::isMovable)
            && isScan(node.inputs().get(0)));
  }
}
