package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Node.Measure;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Runs a correlated plan once for all outer rows. The distinct values of the outer columns that it
 * reads, its domain, are joined in at the bottom and carried to the top as further columns.
 */
final class DomainJoin {

  private final PlanBuilder builder;
  private final List<Column> referenced;
  private final BitSet referencedIds;
  private final Node domain;
  private final Domain values;

  /** Where the latest copy of the domain has the outer columns that are not its keys. */
  private final Map<Column, Column> digested = new HashMap<>();

  /** The domain is computed from a copy of {@code outer}, which must be {@link Repeatable}. */
  DomainJoin(PlanBuilder builder, Node outer, List<Column> read, Node reader) {
    this.builder = builder;
    this.referencedIds = Plans.ids(read);
    this.values = new Domain(builder, source(outer), read, reader);
    this.referenced = values.keys;
    this.domain = values.node;
  }

  /** What the columns that {@link #push} returns are in the outer plan. */
  List<Expr> outerKeys() {
    return values.outerKeys;
  }

  /** Leaves out the earlier subqueries of the outer plan, where they add nothing that is read. */
  private Node source(Node outer) {
    if (outer instanceof Node.Join join
        && (join.kind() == JoinKind.MARK || join.kind() == JoinKind.LEFT)) {
      BitSet left = Plans.ids(join.left().columns());
      if (referencedIds.stream().allMatch(left::get)) {
        return source(join.left());
      }
    }
    return outer;
  }

  /** The plan, uncorrelated, and the columns that say which outer values each row is for. */
  Columns push(Node node) {
    if (!isCorrelated(node)) {
      Columns copy = builder.copy(domain, Plans.concat(referenced, values.values));
      for (int i = 0; i < values.digested.size(); i++) {
        digested.put(values.digested.get(i), copy.columns().get(referenced.size() + i));
      }
      return new Columns(
          node.equals(Node.ONE_ROW)
              ? copy.node()
              : new Node.Join(JoinKind.INNER, node, copy.node(), List.of()),
          copy.columns().subList(0, referenced.size()));
    }
    if (node instanceof Node.Join join) {
      return join(join);
    }
    if (node instanceof Node.Union union) {
      return union(union);
    }
    if (node instanceof Node.Limit limit) {
      Columns rows = push(limit.input());
      return new Columns(
          RowNumbers.limit(builder, limit, rows.node(), rows.columns()), rows.columns());
    }
    Columns input = push(node.inputs().get(0));
    if (node instanceof Node.Aggregate aggregate) {
      return aggregate(aggregate, input);
    }
    if (node instanceof Node.Analytic analytic) {
      return new Columns(
          Plans.over(analytic.within(input.columns()), input.node()), input.columns());
    }
    return node instanceof Node.Sort
        ? input
        : new Columns(node.rebuild(List.of(input.node()), local(input)), input.columns());
  }

  private boolean isCorrelated(Node node) {
    return Plans.readAnywhere(node).intersects(referencedIds);
  }

  private UnaryOperator<Column> local(Columns input) {
    return c ->
        referenced.contains(c)
            ? input.columns().get(referenced.indexOf(c))
            : digested.getOrDefault(c, c);
  }

  private Columns join(Node.Join join) {
    if (join.kind() == JoinKind.INNER && !isCorrelated(join.left()) && isCorrelated(join.right())) {
      return join((Node.Join) Plans.over(join, join.right(), join.left()));
    }
    Columns left = push(join.left());
    if (join.kind() != JoinKind.FULL && !isCorrelated(join.right())) {
      return new Columns(
          join.rebuild(List.of(left.node(), join.right()), local(left)), left.columns());
    }
    Columns right = push(join.right());
    Node.Join both = (Node.Join) join.rebuild(List.of(left.node(), right.node()), local(left));
    List<Expr> conditions =
        Plans.concat(PlanBuilder.notDistinct(left.columns(), right.columns()), both.conditions());
    Node node = new Node.Join(both.kind(), both.left(), both.right(), conditions, both.mark());
    if (join.kind() != JoinKind.FULL) {
      return new Columns(node, left.columns());
    }
    return builder.compute(
        node,
        IntStream.range(0, referenced.size())
            .mapToObj(
                i ->
                    builder.calls().bind("COALESCE", left.columns().get(i), right.columns().get(i)))
            .toList());
  }

  private Columns union(Node.Union union) {
    List<Node> inputs = new ArrayList<>();
    List<List<Column>> sources = new ArrayList<>();
    for (int i = 0; i < union.inputs().size(); i++) {
      Columns input = push(union.inputs().get(i));
      inputs.add(input.node());
      sources.add(Plans.concat(union.sources().get(i), input.columns()));
    }
    List<Column> keys = builder.newColumns(Exprs.types(referenced));
    return new Columns(new Node.Union(inputs, sources, Plans.concat(union.columns(), keys)), keys);
  }

  private Columns aggregate(Node.Aggregate aggregate, Columns input) {
    List<Column> keys = Plans.concat(aggregate.keys(), input.columns());
    if (!aggregate.keys().isEmpty()) {
      return new Columns(
          new Node.Aggregate(input.node(), keys, aggregate.measures()), input.columns());
    }
    // There is a row even for outer values that have no group, and its counts are 0.
    List<Measure> measures = new ArrayList<>();
    List<Column> counts = new ArrayList<>();
    List<Expr> zeroed = new ArrayList<>();
    for (Measure measure : aggregate.measures()) {
      Column target = measure.isCount() ? builder.newColumn(Type.INT64) : measure.target();
      measures.add(new Measure(target, measure.op(), measure.argument()));
      if (measure.isCount()) {
        counts.add(measure.target());
        zeroed.add(builder.calls().bind("COALESCE", target, Plans.integer(0)));
      }
    }
    Columns all = builder.copy(domain, referenced);
    Node join =
        new Node.Join(
            JoinKind.LEFT,
            all.node(),
            new Node.Aggregate(input.node(), keys, measures),
            PlanBuilder.notDistinct(all.columns(), input.columns()));
    return new Columns(new Node.Compute(join, counts, zeroed), all.columns());
  }
}
