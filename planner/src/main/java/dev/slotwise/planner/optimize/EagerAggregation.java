package dev.slotwise.planner.optimize;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.AggregateCall.Op;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.cost.ColumnEstimate;
import dev.slotwise.planner.cost.Estimate;
import dev.slotwise.planner.cost.JoinCosts;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.Calls;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Groups one side of a join before the join, where that spares the join and the aggregation above
 * it most of their rows.
 *
 * <p>The side is grouped by all of its columns that are still read afterwards. A measure of that
 * side alone is computed below and merged above. Any other stays above, and counts each row as
 * often as the rows that its group stands for.
 */
final class EagerAggregation {
  // In the units of JoinCosts.
  private static final double COST_PER_GROUP = 30;
  private static final double COST_OF_STAGE = 50_000;

  /** Estimates err, so the plan changes only for a clear gain. */
  private static final double LEAST_GAIN = 1.5;

  /** No sum of so few digits overflows, so a group that joins nothing cannot fail the query. */
  private static final int SAFE_SUM_DIGITS = 26;

  private static final double SAFE_FLOAT = 1e100;
  private static final Type WHOLE = Type.decimal(19, 0);

  private final Optimizer optimizer;
  private final Node.Aggregate top;
  private final Node.Join join;

  /** What the aggregation reads, in terms of the join's columns. */
  private final Map<Column, Expr> values;

  private final Node side;
  private final boolean isBuild;
  private final List<Node.Measure> own = new ArrayList<>();
  private final List<Column> keys;

  private EagerAggregation(
      Optimizer optimizer,
      Node.Aggregate top,
      Node.Join join,
      Map<Column, Expr> values,
      boolean isBuild) {
    this.optimizer = optimizer;
    this.top = top;
    this.join = join;
    this.values = values;
    this.isBuild = isBuild;
    this.side = isBuild ? join.right() : join.left();
    BitSet read = Plans.ids(join.conditions());
    top.keys().forEach(key -> read.or(Plans.ids(valueOf(key))));
    for (Node.Measure measure : top.measures()) {
      if (isOwn(measure)) {
        own.add(measure);
      } else {
        read.or(Plans.ids(argumentOf(measure)));
      }
    }
    this.keys = side.columns().stream().filter(column -> read.get(column.index())).toList();
  }

  /** An optimized aggregation, or a cheaper plan for the same rows. */
  static Node of(Node.Aggregate top, Optimizer optimizer) {
    return of(top, optimizer, List.of(true, false));
  }

  /** {@code sides} has true if the build side may be grouped, and false if the probe side may. */
  private static Node of(Node.Aggregate top, Optimizer optimizer, List<Boolean> sides) {
    Map<Column, Expr> values = new LinkedHashMap<>();
    top.reads().forEach(column -> values.put(column, column));
    Node input = top.input();
    while (input instanceof Node.Compute compute
        && compute.values().stream().noneMatch(Functions::isVolatile)
        && values.values().stream().allMatch(compute::fitsInto)) {
      values.replaceAll((column, value) -> Exprs.mapColumns(value, compute::valueOf));
      input = compute.input();
    }
    if (!(input instanceof Node.Join join)
        || !join.kind().emitsPairs()
        || join.conditions().stream().anyMatch(Functions::isVolatile)) {
      return top;
    }
    return sides.stream()
        .map(isBuild -> new EagerAggregation(optimizer, top, join, values, isBuild))
        .filter(choice -> choice.isPossible() && choice.gain() > 0)
        .max(Comparator.comparingDouble(EagerAggregation::gain))
        .map(
            choice ->
                of(
                    choice.plan(),
                    optimizer,
                    sides.size() == 1 ? List.of() : List.of(!choice.isBuild)))
        .orElse(top);
  }

  private Expr valueOf(Column column) {
    return requireNonNull(values.get(column));
  }

  private Expr argumentOf(Node.Measure measure) {
    Column argument = measure.argument();
    return argument == null ? Expr.TRUE : valueOf(argument);
  }

  /** Whether the join makes up rows in which this side is NULL. */
  private boolean isOptional() {
    return isBuild ? join.kind().keepsUnmatchedProbe() : join.kind().keepsUnmatchedBuild();
  }

  private boolean isOwn(Node.Measure measure) {
    Expr argument = argumentOf(measure);
    BitSet columns = Plans.ids(side.columns());
    return Plans.reads(argument, columns)
        && Plans.readsOnly(argument, columns)
        && (isOptional() ? argument instanceof Column : Conditions.mayGoFirst(argument))
        && measure.op() != Op.COMBINE
        && (measure.op() != Op.SUM || isModest(argument, SAFE_SUM_DIGITS));
  }

  private boolean isModest(Expr number, int digits) {
    Type type = number.type();
    if (type.kind() != Kind.FLOAT64) {
      return type.kind() == Kind.INT64 || type.precision() <= digits;
    }
    ColumnEstimate range = estimate(join).of(number);
    return range.low() > -SAFE_FLOAT && range.high() < SAFE_FLOAT;
  }

  private boolean isPossible() {
    return keys.stream().allMatch(key -> equalMeansSame(key.type()))
        && top.measures().stream()
            .allMatch(measure -> own.contains(measure) || canBeWeighted(measure));
  }

  /**
   * Grouping makes one of 0.0 and -0.0, or of a month and 30 days, which later steps tell apart.
   */
  private static boolean equalMeansSame(Type type) {
    return !type.kind().isNested()
        && type.kind() != Kind.FLOAT64
        && !type.equals(Type.INTERVAL)
        && !type.equals(Type.JSON);
  }

  private boolean canBeWeighted(Node.Measure measure) {
    return switch (measure.op()) {
      case COUNT, MERGE_COUNT, MIN, MAX, ANY_VALUE -> true;
      case SUM -> isModest(argumentOf(measure), Type.MAX_PRECISION - WHOLE.precision());
      case COMBINE -> false;
    };
  }

  private Estimate estimate(Node node) {
    return optimizer.estimator.of(node);
  }

  private double groups() {
    return estimate(new Node.Aggregate(side, keys, List.of())).rows();
  }

  private double joinedRows() {
    double others = isOptional() ? estimate(isBuild ? join.left() : join.right()).rows() : 0;
    return Math.max(others, estimate(join).rows() * groups() / estimate(side).rows());
  }

  private double gain() {
    double rows = estimate(side).rows();
    double groups = groups();
    double table = estimate(join.right()).rows();
    double perSideRow = isBuild ? JoinCosts.build(table, words(keys)) : JoinCosts.lookUp(table);
    double perJoinedRow =
        JoinCosts.output(words(top.reads())) + grouping(top.keys(), estimate(top).rows());
    double saved =
        (rows - groups) * perSideRow + (estimate(join).rows() - joinedRows()) * perJoinedRow;
    double spent = rows * grouping(keys, groups) + groups * COST_PER_GROUP + COST_OF_STAGE;
    return saved - LEAST_GAIN * spent;
  }

  private static double grouping(List<Column> by, double groups) {
    return JoinCosts.lookUp(groups) * Math.sqrt(words(by));
  }

  private static double words(List<Column> columns) {
    return columns.stream().mapToDouble(column -> JoinCosts.words(column.type())).sum();
  }

  private Node.Aggregate plan() {
    PlanBuilder builder = optimizer.builder;
    PlanBuilder.Columns below = builder.compute(side, own.stream().map(this::argumentOf).toList());
    Column count = builder.newColumn(Type.INT64);
    List<Node.Measure> partial = new ArrayList<>();
    List<Expr> arguments = new ArrayList<>();
    for (Node.Measure measure : top.measures()) {
      if (own.contains(measure)) {
        Column state = builder.newColumn(measure.target().type());
        partial.add(
            new Node.Measure(state, measure.op(), below.columns().get(own.indexOf(measure))));
        arguments.add(measure.isCount() ? unmatchedAs(0, state) : state);
      } else {
        arguments.add(weighted(measure, unmatchedAs(1, count)));
      }
    }
    if (keys.isEmpty() || Plans.ids(arguments).get(count.index())) {
      partial.add(new Node.Measure(count, Op.COUNT, null));
    }
    Node grouped = of(new Node.Aggregate(below.node(), keys, partial), optimizer);
    if (keys.isEmpty()) {
      // With no keys there is a group even for no rows.
      grouped =
          Node.Filter.of(grouped, List.of(builder.calls().bind(">", count, Plans.integer(0))));
    }
    Node.Aggregate merged = merge(joinedWith(grouped), arguments);
    optimizer.estimator.declare(merged, estimate(top));
    return merged;
  }

  private Expr unmatchedAs(long value, Column count) {
    return isOptional()
        ? Exprs.special(Expr.Form.COALESCE, Type.INT64, count, Plans.integer(value))
        : count;
  }

  /** What a measure takes from a row that stands for {@code count} rows. */
  private Expr weighted(Node.Measure measure, Expr count) {
    Expr argument = argumentOf(measure);
    Calls calls = optimizer.builder.calls();
    Type type = argument.type();
    if (measure.op() == Op.COUNT) {
      Expr isNull = Exprs.special(Expr.Form.IS_NULL, Type.BOOL, argument);
      return measure.argument() == null ? count : calls.bind("IF", isNull, Plans.integer(0), count);
    }
    if (measure.op() != Op.SUM) {
      return measure.isCount() ? Exprs.call("*", type, argument, count) : argument;
    }
    return type.kind() == Kind.FLOAT64
        ? Exprs.call("*", type, argument, Exprs.cast(count, type))
        : Exprs.call(
            "*",
            measure.target().type(),
            type.kind() == Kind.INT64 ? Exprs.cast(argument, WHOLE) : argument,
            Exprs.cast(count, WHOLE));
  }

  private Node joinedWith(Node grouped) {
    Map<Integer, ColumnEstimate> columns = new HashMap<>(estimate(grouped).columns());
    columns.putAll(estimate(join).columns());
    return optimizer.estimator.declare(
        isBuild ? Plans.over(join, join.left(), grouped) : Plans.over(join, grouped, join.right()),
        new Estimate(joinedRows(), estimate(join).work(), columns));
  }

  private Node.Aggregate merge(Node joined, List<Expr> arguments) {
    List<Column> computed = top.keys().stream().filter(key -> !valueOf(key).equals(key)).toList();
    Node keyed = new Node.Compute(joined, computed, computed.stream().map(this::valueOf).toList());
    PlanBuilder.Columns input = optimizer.builder.compute(keyed, arguments);
    List<Node.Measure> measures = new ArrayList<>();
    for (Node.Measure measure : top.measures()) {
      Op op = measure.isCount() ? Op.MERGE_COUNT : measure.op();
      measures.add(new Node.Measure(measure.target(), op, input.columns().get(measures.size())));
    }
    return new Node.Aggregate(input.node(), top.keys(), measures);
  }
}
