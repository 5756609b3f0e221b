package dev.slotwise.planner.optimize;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.planner.cost.ColumnEstimate;
import dev.slotwise.planner.cost.Estimate;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Replaces the copies of each {@link Node.Once} by one relation, with the columns that any needs.
 */
final class SharedPlans {
  /** The relation of the columns at some positions, and what is expected of each. */
  private record Shared(
      Relation relation, List<Integer> positions, List<ColumnEstimate> estimates) {}

  private final Optimizer optimizer;
  private final Map<Integer, List<Node.Once>> copies = new HashMap<>();
  private final Map<Integer, Shared> shared = new HashMap<>();
  private final BitSet read;

  private SharedPlans(Optimizer optimizer, List<Column> output) {
    this.optimizer = optimizer;
    this.read = Plans.ids(output);
  }

  static Node resolve(Optimizer optimizer, Node plan, List<Column> output) {
    SharedPlans plans = new SharedPlans(optimizer, output);
    plans.find(plan);
    if (plans.copies.isEmpty()) {
      return plan;
    }
    plans.read.or(Plans.readAnywhere(plan));
    return plans.replace(plan);
  }

  private void find(Node node) {
    if (node instanceof Node.Once once) {
      copies.computeIfAbsent(once.id(), id -> new ArrayList<>()).add(once);
    }
    node.inputs().forEach(this::find);
  }

  private Node replace(Node node) {
    if (!(node instanceof Node.Once once)) {
      return Plans.withInputs(node, this::replace);
    }
    List<Node.Once> all = requireNonNull(copies.get(once.id()));
    if (all.size() == 1) {
      return replace(once.input());
    }
    Shared plan = shared.get(once.id());
    if (plan == null) {
      plan = plan(once, all);
      shared.put(once.id(), plan);
    }
    List<Column> columns = plan.positions.stream().map(once.columns()::get).toList();
    Map<Integer, ColumnEstimate> estimates = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      estimates.put(columns.get(i).index(), plan.estimates.get(i));
    }
    return optimizer.estimator.declare(
        new Node.Planned(plan.relation, columns), new Estimate(plan.relation.rows(), 0, estimates));
  }

  private Shared plan(Node.Once first, List<Node.Once> all) {
    List<List<Column>> columns = all.stream().map(Node::columns).toList();
    List<Integer> positions =
        IntStream.range(0, columns.get(0).size())
            .filter(i -> columns.stream().anyMatch(copy -> read.get(copy.get(i).index())))
            .boxed()
            .toList();
    List<Column> output = positions.stream().map(first.columns()::get).toList();
    // What is shared further down must have the columns that any copy of this plan passes on.
    read.or(Plans.ids(output));
    Node optimized = optimizer.optimize(replace(first.input()), List.of(), Plans.ids(output));
    Estimate estimate = optimizer.estimator.of(optimized);
    return new Shared(
        new Relation.Once(first.id(), optimizer.lower(optimized, output)),
        positions,
        output.stream().map(column -> estimate.of(column).computed()).toList());
  }
}
