package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.AggregateCall.Op;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Decorrelator.Detached;
import dev.slotwise.planner.logical.Node.Measure;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Joins subqueries to the plan whose expressions hold them. Each method extends that plan, keeping
 * its rows, and returns the expression that stands for the subquery.
 */
public final class Subqueries {
  private final PlanBuilder builder;
  private Node plan;

  public Subqueries(PlanBuilder builder, Node plan) {
    this.builder = builder;
    this.plan = plan;
  }

  /** The plan with all that was added to it. */
  public Node plan() {
    return plan;
  }

  /** The plan, made such that a copy of it has the same rows. */
  Node repeatablePlan() {
    plan = Repeatable.of(builder, plan);
    return plan;
  }

  /** Keeps only the rows that pass some conditions. */
  public void filter(List<Expr> conditions) {
    plan = Node.Filter.of(plan, conditions);
  }

  /** Makes an expression a column, so that it is evaluated once for a row. */
  public Expr once(Expr expr) {
    PlanBuilder.Columns computed = builder.compute(plan, List.of(expr));
    plan = computed.node();
    return computed.columns().get(0);
  }

  /** Goes on from a plan that has one value, and has kept all the rows and columns of this one. */
  public Expr continueWith(Bound extended) {
    plan = extended.node();
    return extended.values().get(0);
  }

  /** An INNER or LEFT join whose right side may read the left side's columns. */
  public static Node lateral(
      PlanBuilder builder, JoinKind kind, Node left, Node right, List<Expr> conditions) {
    Node inPlace = Unnesting.onto(left, kind, right, conditions);
    if (inPlace != null) {
      return inPlace;
    }
    Decorrelator decorrelator = new Decorrelator(builder, left);
    Detached detached = decorrelator.detach(right);
    return new Node.Join(
        kind,
        decorrelator.outer(),
        detached.node(),
        Plans.concat(detached.conditions(), conditions));
  }

  public Expr exists(Bound query) {
    Node node = query.node();
    while (node instanceof Node.Compute
        || node instanceof Node.Sort
        || (node instanceof Node.Aggregate aggregate && !aggregate.keys().isEmpty())
        || (node instanceof Node.Limit limit && limit.firstRows() > 0)) {
      node = node.inputs().get(0);
    }
    ElementQuery elements = ElementQuery.of(builder, node);
    if (elements != null) {
      return elements.exists();
    }
    Decorrelator decorrelator = new Decorrelator(builder, plan);
    if (!decorrelator.isCorrelated(node)) {
      return mark(
          decorrelator,
          new Detached(
              Plans.hasFreeColumns(node)
                  ? node
                  : new Node.Limit(node, List.of(), Plans.integer(0), Plans.integer(1)),
              List.of()),
          Expr.TRUE);
    }
    return mark(decorrelator, decorrelator.detach(node), Expr.TRUE);
  }

  /** {@code left comparison ANY (query)}; several values are compared pairwise, with AND. */
  public Expr any(List<Expr> left, String comparison, Bound query) {
    List<Expr> operands = left.stream().map(e -> Functions.isVolatile(e) ? once(e) : e).toList();
    Decorrelator decorrelator = new Decorrelator(builder, plan);
    Bound inner =
        inline(query, compute -> compute.values().stream().anyMatch(decorrelator::isCorrelated));
    if (comparison.matches("(NOT )?[<>]=?")
        && ElementQuery.of(builder, inner.node()) == null
        && !decorrelator.isCorrelated(query.node())) {
      inner =
          extreme(
              inner,
              comparison.contains("<") != comparison.startsWith(Calls.NOT) ? Op.MAX : Op.MIN);
    }
    List<Expr> tests = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      tests.add(builder.calls().bind(comparison, operands.get(i), inner.values().get(i)));
    }
    ElementQuery elements = ElementQuery.of(builder, inner.node());
    if (elements != null) {
      return elements.any(builder.folder().and(tests));
    }
    return mark(decorrelator, decorrelator.detach(inner.node()), builder.folder().and(tests));
  }

  /** For {@code < ANY} and its like, only one extreme value matters, and whether one is NULL. */
  private Bound extreme(Bound query, Op op) {
    Expr value = query.values().get(0);
    if (Coercion.isUntyped(value) || value.type().kind() == Kind.FLOAT64) {
      return query;
    }
    PlanBuilder.Columns input =
        builder.compute(query.node(), List.of(builder.calls().bind("IS NULL", value), value));
    Measure measure = new Measure(builder.newColumn(value.type()), op, input.columns().get(1));
    return new Bound(
        new Node.Aggregate(input.node(), input.columns().subList(0, 1), List.of(measure)),
        List.of(measure.target()));
  }

  private Expr mark(Decorrelator decorrelator, Detached query, Expr membership) {
    Column mark = builder.newColumn(Type.BOOL);
    plan =
        new Node.Join(
            JoinKind.MARK,
            decorrelator.outer(),
            query.node(),
            query.conditions(),
            new Node.Mark(mark, membership));
    return mark;
  }

  /**
   * A query of one value.
   *
   * @param conditional whether it is in a branch that rows may not take, so it must not fail early
   */
  public Expr scalar(Bound query, boolean conditional) {
    Bound inner = inline(query, compute -> true);
    Expr value = builder.calls().coercion().settle(inner.values().get(0));
    if (inner.node().equals(Node.ONE_ROW)) {
      return value;
    }
    if (inner.node() instanceof Node.Limit first
        && first.firstRows() == 1
        && ElementQuery.of(builder, first.input()) != null) {
      return builder
          .calls()
          .nested()
          .subscript(
              array(new Bound(first, List.of(value)), conditional, UnaryOperator.identity()),
              Plans.integer(0),
              0,
              true);
    }
    Node.Aggregate aggregate;
    if (inner.node() instanceof Node.Aggregate given && given.keys().isEmpty()) {
      aggregate = given;
    } else {
      PlanBuilder.Columns rows = builder.compute(query.node(), query.values());
      Measure any =
          new Measure(builder.newColumn(value.type()), Op.ANY_VALUE, rows.columns().get(0));
      Measure count = new Measure(builder.newColumn(Type.INT64), Op.COUNT, null);
      aggregate = new Node.Aggregate(rows.node(), List.of(), List.of(any, count));
      value =
          builder
              .calls()
              .bind(
                  "IF",
                  builder.calls().bind("$SINGLE_ROW", count.target()),
                  any.target(),
                  Coercion.NULL);
    }
    ElementQuery elements = ElementQuery.of(builder, aggregate.input());
    if (elements != null) {
      Map<Column, Expr> measures = new HashMap<>();
      aggregate
          .measures()
          .forEach(measure -> measures.put(measure.target(), elements.measure(measure)));
      return builder.folder().substitute(value, column -> measures.getOrDefault(column, column));
    }
    Decorrelator decorrelator = new Decorrelator(builder, plan);
    if (decorrelator.isCorrelated(aggregate)) {
      Detached groups = decorrelator.detachGroups(aggregate);
      plan = decorrelator.outer();
      return perGroup(groups, aggregate.measures(), value);
    }
    Node row = aggregate;
    if (!conditional
        && Plans.readsOnly(value, Plans.ids(row.columns()))
        && !Plans.hasFreeColumns(row)) {
      PlanBuilder.Columns computed = builder.compute(row, List.of(value));
      row = computed.node();
      value = computed.columns().get(0);
    }
    plan = new Node.Join(JoinKind.INNER, plan, row, List.of());
    return value;
  }

  /**
   * {@code ARRAY(query)}; see {@link #scalar}. {@code guard} is given the query of the one array.
   */
  public Expr array(Bound query, boolean conditional, UnaryOperator<Bound> guard) {
    ElementQuery elements =
        ArraySubquery.isSorted(query.node()) ? null : ElementQuery.of(builder, query.node());
    return elements != null
        ? elements.array(Expr.TRUE, builder.calls().coercion().settle(query.values().get(0)))
        : scalar(
            GuardedSubquery.mayFail(query.node())
                ? guard.apply(ArraySubquery.collect(builder, query))
                : ArraySubquery.collect(builder, query),
            conditional);
  }

  /**
   * The value is computed above the join, so that groups which no outer row asks for cannot make it
   * fail, and so that a missing group counts as 0 rows. Averages are safe to compute below it.
   */
  private Expr perGroup(Detached groups, List<Measure> measures, Expr value) {
    BitSet counts =
        Plans.ids(measures.stream().filter(Measure::isCount).map(Measure::target).toList());
    BitSet sums =
        Plans.ids(measures.stream().filter(m -> m.op() == Op.SUM).map(Measure::target).toList());
    Subqueries below = new Subqueries(builder, groups.node());
    Expr result =
        builder
            .folder()
            .substitute(
                below.computeAverages(value, measures, sums),
                c ->
                    counts.get(c.index())
                        ? builder.calls().bind("COALESCE", c, Plans.integer(0))
                        : c);
    plan = new Node.Join(JoinKind.LEFT, plan, below.plan, groups.conditions());
    return result;
  }

  private Expr computeAverages(Expr expr, List<Measure> measures, BitSet sums) {
    if (Conditions.isCall(expr, "/")
        && uncast(Exprs.arguments(expr).get(0)) instanceof Column sum
        && sums.get(sum.index())
        && measures.stream()
            .anyMatch(
                count ->
                    isCountOfSum(count, sum, uncast(Exprs.arguments(expr).get(1)), measures))) {
      return once(expr);
    }
    return Exprs.is(expr, Expr.Form.SAFE)
        ? expr
        : Exprs.mapArguments(expr, e -> computeAverages(e, measures, sums));
  }

  private static boolean isCountOfSum(
      Measure count, Column sum, Expr divisor, List<Measure> measures) {
    return count.isCount()
        && count.target().equals(divisor)
        && measures.contains(new Measure(sum, Op.SUM, count.argument()));
  }

  private static Expr uncast(Expr expr) {
    return Conditions.isCall(expr, "CAST") ? Exprs.arguments(expr).get(0) : expr;
  }

  /** Writes the topmost computations of a query into its values, as long as they pass a test. */
  private Bound inline(Bound query, Predicate<Node.Compute> test) {
    Node node = query.node();
    List<Expr> values = query.values();
    while (true) {
      if (node instanceof Node.Sort sort) {
        node = sort.input();
      } else if (node instanceof Node.Compute compute
          && test.test(compute)
          && values.stream().allMatch(compute::fitsInto)
          && compute.values().stream().noneMatch(Functions::isVolatile)) {
        values =
            values.stream().map(v -> builder.folder().substitute(v, compute::valueOf)).toList();
        node = compute.input();
      } else {
        return new Bound(node, values);
      }
    }
  }
}
