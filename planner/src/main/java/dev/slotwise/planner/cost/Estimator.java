package dev.slotwise.planner.cost;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.planner.logical.Node;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Estimates each operator of an optimized plan, once. Join estimates are given by who plans them.
 */
public final class Estimator {
  private static final double UNKNOWN_SERIES_ROWS = 10_000;
  private static final double USUAL_ARRAY_LENGTH = 8;
  private static final double WORK_PER_GROUP = 3;

  private final IdentityHashMap<Node, Estimate> known = new IdentityHashMap<>();

  /** Records the estimate of an operator, and returns the operator. */
  public Node declare(Node node, Estimate estimate) {
    known.put(node, estimate);
    return node;
  }

  public Estimate of(Node node) {
    Estimate estimate = known.get(node);
    if (estimate == null) {
      estimate = node instanceof Node.Unary unary ? unary(unary, of(unary.input())) : source(node);
      known.put(node, estimate);
    }
    return estimate;
  }

  private Estimate source(Node node) {
    Map<Integer, ColumnEstimate> columns = new HashMap<>();
    if (node instanceof Node.TableScan scan) {
      TableStatistics statistics = scan.table().statistics();
      double rows = (double) statistics.rows();
      for (int i = 0; i < scan.columns().size(); i++) {
        Column column = scan.columns().get(i);
        columns.put(
            column.index(), ColumnEstimate.of(column.type(), statistics.columns().get(i), rows));
      }
      return new Estimate(rows, 0, columns);
    }
    if (node instanceof Node.Constants constants) {
      return new Estimate(constants.rows().size(), 0, columns);
    }
    if (node instanceof Node.Planned planned) {
      return new Estimate(planned.relation().rows(), 0, columns);
    }
    if (node instanceof Node.Series series) {
      double start = number(series.start());
      double stop = number(series.stop());
      double count = Math.floor((stop - start) / number(series.step())) + 1;
      double rows = Double.isFinite(count) ? Math.max(1, count) : UNKNOWN_SERIES_ROWS;
      columns.put(
          series.column().index(),
          new ColumnEstimate(rows, rows, true, 0, Math.min(start, stop), Math.max(start, stop), 0));
      return new Estimate(rows, 0, columns);
    }
    return union((Node.Union) node);
  }

  private static double number(Expr expr) {
    return expr instanceof Expr.Literal literal
        ? ColumnEstimate.number(literal.value())
        : Double.NaN;
  }

  /** The inputs of a union mostly draw on the same values, so the largest stands for all. */
  private Estimate union(Node.Union union) {
    double rows = 0;
    double work = 0;
    Map<Integer, ColumnEstimate> columns = new HashMap<>();
    for (int i = 0; i < union.inputs().size(); i++) {
      Estimate input = of(union.inputs().get(i));
      rows += input.rows();
      work += input.work();
      for (int c = 0; c < union.columns().size(); c++) {
        columns.merge(
            union.columns().get(c).index(),
            input.of(union.sources().get(i).get(c)).computed(),
            (a, b) -> a.domain() >= b.domain() ? a : b);
      }
    }
    columns.replaceAll(
        (id, column) ->
            column.domain() < union.inputs().size()
                ? ColumnEstimate.unknown(union.inputs().size())
                : column);
    return new Estimate(rows, work, columns);
  }

  /** The range is that of a group of the usual size, so some groups will be outside it. */
  private static ColumnEstimate measure(Node.Measure measure, Estimate input, double groups) {
    double size = input.rows() / groups;
    Column argument = measure.argument();
    if (argument == null || measure.isCount()) {
      return ColumnEstimate.about(Math.min(groups, 2 * size + 1), 0, 2 * size);
    }
    ColumnEstimate values = input.of(argument);
    double times = measure.op() == AggregateCall.Op.SUM ? size : 1;
    return ColumnEstimate.about(groups, values.low() * times, values.high() * times);
  }

  private static Estimate unary(Node.Unary node, Estimate input) {
    if (node instanceof Node.Filter filter) {
      return Selectivity.filter(input, filter.conditions());
    }
    Map<Integer, ColumnEstimate> columns = new HashMap<>();
    if (node instanceof Node.Aggregate aggregate) {
      double groups = 1;
      for (Column key : aggregate.keys()) {
        columns.put(key.index(), input.of(key));
        groups = Math.min(input.rows(), groups * input.of(key).distinct());
      }
      for (Node.Measure measure : aggregate.measures()) {
        columns.put(measure.target().index(), measure(measure, input, groups));
      }
      return new Estimate(
          groups,
          input.work() + input.rows() * JoinCosts.lookUp(groups) + groups * WORK_PER_GROUP,
          columns);
    }
    columns.putAll(input.columns());
    if (node instanceof Node.Compute compute) {
      compute
          .targets()
          .forEach(target -> columns.put(target.index(), input.of(compute.valueOf(target))));
    } else if (node instanceof Node.Unnest unnest) {
      double length =
          unnest.array() instanceof Expr.Literal literal && literal.value() != null
              ? BoxedNested.count(literal.value())
              : USUAL_ARRAY_LENGTH;
      return new Estimate(input.rows() * length, input.work(), columns);
    } else if (node instanceof Node.Expand expand) {
      for (int i = 0; i < expand.targets().size(); i++) {
        double values = 0;
        for (List<Expr> projection : expand.values()) {
          values = Math.max(values + 1, input.of(projection.get(i)).distinct());
        }
        columns.put(expand.targets().get(i).index(), ColumnEstimate.unknown(values));
      }
      return new Estimate(input.rows() * expand.values().size(), input.work(), columns);
    } else if (node instanceof Node.Limit limit) {
      columns.replaceAll((id, column) -> column.computed());
      double count = number(limit.count());
      return new Estimate(count < input.rows() ? count : input.rows(), input.work(), columns);
    }
    return new Estimate(input.rows(), input.work(), columns);
  }
}
