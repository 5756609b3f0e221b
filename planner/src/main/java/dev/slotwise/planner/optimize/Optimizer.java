package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.cost.ColumnEstimate;
import dev.slotwise.planner.cost.Estimate;
import dev.slotwise.planner.cost.Estimator;
import dev.slotwise.planner.cost.Selectivity;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.Nullability;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.relation.Relation;
import dev.slotwise.planner.typing.Folder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass from the top, which carries conditions down and plans the joins on its way back. */
public final class Optimizer {
  final PlanBuilder builder;
  final Folder folder;
  final Estimator estimator = new Estimator();

  private Optimizer(PlanBuilder builder) {
    this.builder = builder;
    this.folder = builder.folder();
  }

  /** The relation that returns some columns of a plan. */
  public static Relation optimize(PlanBuilder builder, Node plan, List<Column> output) {
    Optimizer optimizer = new Optimizer(builder);
    Node resolved = SharedPlans.resolve(optimizer, plan, output);
    return optimizer.lower(optimizer.optimize(resolved, List.of(), Plans.ids(output)), output);
  }

  Relation lower(Node optimized, List<Column> output) {
    return new Lowering(estimator, builder).lower(optimized, output);
  }

  /**
   * A plan for the rows of {@code node} that pass {@code conditions}.
   *
   * @param needed the columns that are read above, apart from those that the conditions read
   */
  Node optimize(Node node, List<Expr> conditions, BitSet needed) {
    if (conditions.stream().anyMatch(Conditions::isNeverTrue)) {
      return Plans.empty(node);
    }
    if (node instanceof Node.Filter filter) {
      return optimize(
          filter.input(),
          Exprs.conjuncts(folder.and(Plans.concat(filter.conditions(), conditions))),
          needed);
    }
    if (node instanceof Node.Join join) {
      return join(join, conditions, needed);
    }
    if (node instanceof Node.Union union) {
      return union(union, conditions, needed);
    }
    if (!(node instanceof Node.Unary unary)) {
      return Node.Filter.of(node, YearRanges.of(conditions));
    }
    List<Expr> below = new ArrayList<>();
    List<Expr> above = new ArrayList<>();
    for (Expr condition : conditions) {
      Expr pushed = pushed(unary, condition);
      if (pushed != null && (above.isEmpty() || Conditions.mayGoFirst(pushed))) {
        below.addAll(Conditions.split(pushed, folder));
      } else {
        above.add(condition);
      }
    }
    return Node.Filter.of(unary(unary, below, Plans.with(needed, above)), above);
  }

  /** The same condition on an operator's input, or null if it has to stay above the operator. */
  private @Nullable Expr pushed(Node.Unary node, Expr condition) {
    if (node instanceof Node.Compute compute) {
      Expr pushed =
          compute.fitsInto(condition) ? folder.substitute(condition, compute::valueOf) : null;
      return pushed == null || Functions.isVolatile(pushed) ? null : pushed;
    }
    if (node instanceof Node.Aggregate aggregate) {
      return !aggregate.keys().isEmpty()
              && Plans.readsOnly(condition, Plans.ids(aggregate.keys()))
              && !Functions.isVolatile(condition)
          ? condition
          : null;
    }
    if (node instanceof Node.Analytic analytic) {
      return Plans.readsOnly(condition, Plans.ids(analytic.partition()))
              && !Functions.isVolatile(condition)
          ? condition
          : null;
    }
    if (node instanceof Node.Unnest) {
      return Plans.readsOnly(condition, Plans.ids(node.input().columns()))
              && Conditions.isMovable(condition)
          ? condition
          : null;
    }
    return node instanceof Node.Sort ? condition : null;
  }

  private Node unary(Node.Unary node, List<Expr> conditions, BitSet needed) {
    if (node instanceof Node.Compute compute) {
      List<Column> targets =
          compute.targets().stream().filter(target -> needed.get(target.index())).toList();
      List<Expr> values = targets.stream().map(compute::valueOf).toList();
      Node input = optimize(compute.input(), conditions, Plans.with(needed, values));
      return targets.isEmpty() ? input : new Node.Compute(input, targets, values);
    }
    if (node instanceof Node.Aggregate aggregate) {
      List<Node.Measure> measures =
          aggregate.measures().stream().filter(m -> needed.get(m.target().index())).toList();
      return aggregate(
          new Node.Aggregate(aggregate.input(), aggregate.keys(), measures), conditions);
    }
    if (node instanceof Node.Analytic analytic) {
      Node.Analytic kept = WindowShortcuts.countingRows(analytic.keeping(needed));
      return kept.targets().isEmpty()
          ? optimize(kept.input(), conditions, needed)
          : WindowShortcuts.asJoin(
              (Node.Analytic)
                  Plans.over(
                      kept, optimize(kept.input(), conditions, Plans.with(needed, kept.reads()))),
              this);
    }
    Node input = optimize(node.input(), conditions, Plans.with(needed, node.reads()));
    return node instanceof Node.Limit limit ? limit(limit, input) : Plans.over(node, input);
  }

  /** Computes after limiting, which also puts the limit next to a sort. */
  private static Node limit(Node.Limit limit, Node input) {
    return input instanceof Node.Compute compute
        ? Plans.over(compute, limit(limit, compute.input()))
        : new Node.Limit(input, input.columns(), limit.offset(), limit.count());
  }

  /** Counts rows in place of values that are never NULL, and then computes equal calls once. */
  private Node aggregate(Node.Aggregate aggregate, List<Expr> conditions) {
    if (aggregate.keys().isEmpty() && aggregate.measures().isEmpty()) {
      return Node.ONE_ROW;
    }
    BitSet notNull = Nullability.notNull(aggregate.input());
    List<Node.Measure> measures = new ArrayList<>();
    List<Column> aliases = new ArrayList<>();
    List<Expr> originals = new ArrayList<>();
    for (Node.Measure measure : aggregate.measures()) {
      Column given = measure.argument();
      Column argument =
          measure.op() == AggregateCall.Op.COUNT && given != null && notNull.get(given.index())
              ? null
              : given;
      Optional<Node.Measure> same =
          measures.stream()
              .filter(m -> m.op() == measure.op() && Objects.equals(m.argument(), argument))
              .findFirst();
      if (same.isPresent()) {
        aliases.add(measure.target());
        originals.add(same.get().target());
      } else {
        measures.add(new Node.Measure(measure.target(), measure.op(), argument));
      }
    }
    BitSet read =
        Plans.ids(new Node.Aggregate(aggregate.input(), aggregate.keys(), measures).reads());
    Node input = optimize(aggregate.input(), conditions, read);
    Node node = EagerAggregation.of(new Node.Aggregate(input, aggregate.keys(), measures), this);
    return aliases.isEmpty() ? node : new Node.Compute(node, aliases, originals);
  }

  private Node union(Node.Union union, List<Expr> conditions, BitSet needed) {
    int[] kept =
        IntStream.range(0, union.columns().size())
            .filter(i -> needed.get(union.columns().get(i).index()))
            .toArray();
    List<Node> inputs = new ArrayList<>();
    List<List<Column>> sources = new ArrayList<>();
    for (int i = 0; i < union.inputs().size(); i++) {
      List<Column> source = union.sources().get(i);
      List<Expr> local =
          conditions.stream()
              .map(c -> Exprs.mapColumns(c, column -> source.get(union.columns().indexOf(column))))
              .toList();
      List<Column> read = Arrays.stream(kept).mapToObj(source::get).toList();
      Node input = optimize(union.inputs().get(i), local, Plans.ids(read));
      if (!isEmpty(input) || (inputs.isEmpty() && i == union.inputs().size() - 1)) {
        sources.add(read);
        inputs.add(input);
      }
    }
    return new Node.Union(
        inputs, sources, Arrays.stream(kept).mapToObj(union.columns()::get).toList());
  }

  private static boolean isEmpty(Node node) {
    return node instanceof Node.Compute compute
        ? isEmpty(compute.input())
        : node instanceof Node.Constants constants && constants.rows().isEmpty();
  }

  private Node join(Node.Join given, List<Expr> conditions, BitSet needed) {
    Node.Join join = narrowFull(given, conditions);
    if (join.kind() != JoinKind.FULL) {
      return new JoinRegion(this, needed).plan(join, conditions);
    }
    BitSet read = Plans.with(needed, Plans.concat(conditions, join.conditions()));
    Node left = optimize(join.left(), List.of(), read);
    Node right = optimize(join.right(), List.of(), read);
    Estimate first = estimator.of(left);
    Estimate second = estimator.of(right);
    Map<Integer, ColumnEstimate> columns = new HashMap<>(first.columns());
    columns.putAll(second.columns());
    Estimate pairs = new Estimate(first.rows() * second.rows(), 0, columns);
    double rows =
        Math.max(
            Selectivity.filter(pairs, join.conditions()).rows(),
            Math.max(first.rows(), second.rows()));
    Node full =
        first.rows() >= second.rows()
            ? Plans.over(join, left, right)
            : Plans.over(join, right, left);
    return Node.Filter.of(
        estimator.declare(full, new Estimate(rows, first.work() + second.work() + rows, columns)),
        conditions);
  }

  /** A FULL join becomes a LEFT one if a condition above it drops the unmatched rows of a side. */
  Node.Join narrowFull(Node.Join join, List<Expr> conditions) {
    if (join.kind() == JoinKind.FULL && rejectsNulls(conditions, join.left())) {
      return new Node.Join(JoinKind.LEFT, join.left(), join.right(), join.conditions());
    }
    if (join.kind() == JoinKind.FULL && rejectsNulls(conditions, join.right())) {
      return new Node.Join(JoinKind.LEFT, join.right(), join.left(), join.conditions());
    }
    return join;
  }

  /** Whether some conditions drop the rows in which all columns of {@code side} are NULL. */
  boolean rejectsNulls(List<Expr> conditions, Node side) {
    BitSet columns = Plans.ids(side.columns());
    return conditions.stream()
        .anyMatch(condition -> Conditions.rejectsNulls(condition, columns, folder));
  }
}
