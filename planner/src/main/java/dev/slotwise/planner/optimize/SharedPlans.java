package dev.slotwise.planner.optimize;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Type;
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
 * Replaces the copies of each {@link Node.Once} by one relation, with the columns and rows that any
 * needs.
 */
final class SharedPlans {
  /** The relation of the columns at some positions, and what is expected of each. */
  private record Shared(
      Relation relation, List<Integer> positions, List<ColumnEstimate> estimates) {}

  private final Optimizer optimizer;
  private final Map<Integer, List<Node.Once>> copies = new HashMap<>();
  private final Map<Integer, Shared> shared = new HashMap<>();
  private final BitSet read;

  /** For each copy, by id and then by a column's position, what its rows must pass further up. */
  private final Map<Integer, List<List<Expr>>> tests = new HashMap<>();

  private SharedPlans(Optimizer optimizer, List<Column> output) {
    this.optimizer = optimizer;
    this.read = Plans.ids(output);
  }

  static Node resolve(Optimizer optimizer, Node plan, List<Column> output) {
    SharedPlans plans = new SharedPlans(optimizer, output);
    plans.find(plan, List.of());
    if (plans.copies.isEmpty()) {
      return plan;
    }
    plans.read.or(Plans.readAnywhere(plan));
    return plans.replace(plan);
  }

  /** Each of {@code above} tests one column, and drops every row of the node that fails it. */
  private void find(Node node, List<Expr> above) {
    if (node instanceof Node.Once once) {
      copies.computeIfAbsent(once.id(), id -> new ArrayList<>()).add(once);
      tests
          .computeIfAbsent(once.id(), id -> new ArrayList<>())
          .add(
              once.columns().stream()
                  .map(
                      column ->
                          Exprs.and(
                              above.stream()
                                  .filter(test -> Plans.ids(test).get(column.index()))
                                  .toList()))
                  .toList());
    }
    List<Expr> below = new ArrayList<>();
    if (node instanceof Node.Compute compute) {
      above.forEach(
          test ->
              below.add(
                  Exprs.mapColumns(
                      test,
                      column -> compute.valueOf(column) instanceof Column same ? same : column)));
    } else if (node instanceof Node.Filter
        || (node instanceof Node.Join join && join.kind() == JoinKind.INNER)) {
      below.addAll(above);
      node.reads().stream()
          .flatMap(read -> Exprs.conjuncts(read).stream())
          .filter(SharedPlans::isPlainTest)
          .forEach(below::add);
    }
    node.inputs().forEach(input -> find(input, below));
  }

  private static boolean isPlainTest(Expr condition) {
    return Plans.ids(condition).cardinality() == 1
        && !Functions.mayFail(condition)
        && !Functions.isVolatile(condition);
  }

  /** For each column that every copy tests, the condition that some copy wants the row. */
  private List<Expr> wantedByAny(Node.Once first) {
    List<Expr> conditions = new ArrayList<>();
    List<Column> columns = first.columns();
    for (int i = 0; i < columns.size(); i++) {
      int position = i;
      List<Expr> each =
          requireNonNull(tests.get(first.id())).stream()
              .map(copy -> Exprs.mapColumns(copy.get(position), any -> columns.get(position)))
              .distinct()
              .toList();
      if (!each.contains(Expr.TRUE)) {
        conditions.addAll(
            each.size() == 1
                ? Exprs.conjuncts(each.get(0))
                : List.of(new Expr.Special(Expr.Form.OR, each, Type.BOOL)));
      }
    }
    return conditions;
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
    Node optimized =
        optimizer.optimize(replace(first.input()), wantedByAny(first), Plans.ids(output));
    Estimate estimate = optimizer.estimator.of(optimized);
    return new Shared(
        new Relation.Once(first.id(), optimizer.lower(optimized, output)),
        positions,
        output.stream().map(column -> estimate.of(column).computed()).toList());
  }
}
