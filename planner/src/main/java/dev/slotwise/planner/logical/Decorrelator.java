package dev.slotwise.planner.logical;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Frees a subquery of its references to one outer plan, so that the two can be joined. Conditions
 * are lifted out where that is possible. Otherwise the subquery is run over the distinct values
 * that it refers to, by {@link DomainJoin}.
 */
final class Decorrelator {
  /** A plan whose rows, for one outer row, are those that pass {@code conditions}. */
  record Detached(Node node, List<Expr> conditions) {}

  private final PlanBuilder builder;
  private Node outer;
  private final BitSet outerIds;

  Decorrelator(PlanBuilder builder, Node outer) {
    this.builder = builder;
    this.outer = outer;
    this.outerIds = Plans.ids(outer.columns());
  }

  /** The outer plan, which is what a detached plan must be joined to. */
  Node outer() {
    return outer;
  }

  boolean isCorrelated(Expr expr) {
    return Plans.reads(expr, outerIds);
  }

  boolean isCorrelated(Node node) {
    return Plans.readAnywhere(node).intersects(outerIds);
  }

  Detached detach(Node node) {
    Detached lifted = lift(node);
    return lifted != null ? lifted : overDomain(node);
  }

  /** Detaches an aggregate with no keys. An outer row whose group is empty finds no match. */
  Detached detachGroups(Node.Aggregate aggregate) {
    Detached grouped = group(aggregate, lift(aggregate.input()));
    return grouped != null
        ? grouped
        : requireNonNull(group(aggregate, overDomain(aggregate.input())));
  }

  Detached overDomain(Node node) {
    BitSet read = Plans.readAnywhere(node);
    List<Column> referenced = outer.columns().stream().filter(c -> read.get(c.index())).toList();
    outer = Repeatable.of(builder, outer);
    DomainJoin domain = new DomainJoin(builder, outer, referenced, node);
    Columns joined = domain.push(node);
    return new Detached(
        joined.node(), PlanBuilder.notDistinct(domain.outerKeys(), joined.columns()));
  }

  private @Nullable Detached lift(Node node) {
    if (!isCorrelated(node)) {
      return new Detached(node, List.of());
    }
    if (node instanceof Node.Sort sort) {
      return lift(sort.input());
    }
    if (node instanceof Node.Filter filter) {
      Detached input = lift(filter.input());
      return input == null ? null : divide(input.node(), input.conditions(), filter.conditions());
    }
    if (node instanceof Node.Join join && join.kind() == JoinKind.INNER) {
      Detached left = lift(join.left());
      Detached right = lift(join.right());
      return left == null || right == null
          ? null
          : divide(
              new Node.Join(JoinKind.INNER, left.node(), right.node(), List.of()),
              Plans.concat(left.conditions(), right.conditions()),
              join.conditions());
    }
    if (node.reads().stream().anyMatch(this::isCorrelated)) {
      return null;
    }
    if (node instanceof Node.Limit limit) {
      return limit(limit);
    }
    if (node instanceof Node.Aggregate aggregate && !aggregate.keys().isEmpty()) {
      return group(aggregate, lift(aggregate.input()));
    }
    if (node instanceof Node.Compute || node instanceof Node.Unnest) {
      Detached input = lift(node.inputs().get(0));
      // What can fail must see only the rows that some outer row asks for.
      return input == null || (!input.conditions().isEmpty() && Conditions.mayReject(node.reads()))
          ? null
          : new Detached(Plans.over(node, input.node()), input.conditions());
    }
    if (node instanceof Node.Join join
        && join.kind() != JoinKind.FULL
        && !isCorrelated(join.right())) {
      Detached left = lift(join.left());
      return left == null
          ? null
          : new Detached(Plans.over(node, left.node(), join.right()), left.conditions());
    }
    return null;
  }

  /** Lifts the correlated conditions, and filters by the rest. */
  private Detached divide(Node node, List<Expr> lifted, List<Expr> conditions) {
    List<Expr> above = new ArrayList<>(lifted);
    List<Expr> below = new ArrayList<>();
    for (Expr condition : conditions) {
      // One that can fail stays after those that come before it.
      boolean waits =
          !above.isEmpty() && !Conditions.isMovable(condition) && !Functions.isVolatile(condition);
      (waits || isCorrelated(condition) ? above : below).add(condition);
    }
    return new Detached(Node.Filter.of(node, below), above);
  }

  /** Lifts equalities over a limit, by applying it to each value of their inner operands. */
  private @Nullable Detached limit(Node.Limit limit) {
    Detached input = lift(limit.input());
    Detached keyed = group(new Node.Aggregate(limit.input(), List.of(), List.of()), input);
    return keyed != null && keyed.node() instanceof Node.Aggregate groups
        ? new Detached(
            RowNumbers.limit(builder, limit, groups.input(), groups.keys()), keyed.conditions())
        : null;
  }

  /** Lifts equalities over an aggregate, by making their inner operands keys. */
  private @Nullable Detached group(Node.Aggregate aggregate, @Nullable Detached input) {
    if (input == null) {
      return null;
    }
    BitSet inner = Plans.ids(input.node().columns());
    Node node = input.node();
    Set<Column> keys = new LinkedHashSet<>(aggregate.keys());
    List<Expr> conditions = new ArrayList<>();
    for (Expr condition : input.conditions()) {
      Conditions.Equality equality = Conditions.equality(condition, inner);
      if (equality != null) {
        Columns key = builder.compute(node, List.of(equality.left()));
        node = key.node();
        keys.addAll(key.columns());
        conditions.add(
            Exprs.mapArguments(
                condition, side -> side.equals(equality.left()) ? key.columns().get(0) : side));
      } else if (Plans.reads(condition, inner)) {
        return null;
      } else {
        conditions.add(condition);
      }
    }
    return new Detached(
        new Node.Aggregate(node, List.copyOf(keys), aggregate.measures()), conditions);
  }
}
