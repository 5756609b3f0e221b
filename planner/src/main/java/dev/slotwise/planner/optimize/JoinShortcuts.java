package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.cost.Estimator;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Plans;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites of one join whose sides have been chosen. */
final class JoinShortcuts {
  /** Against fewer rows for each alternative, a nested loop is as fast as hashing. */
  private static final double FEWEST_ROWS_PER_ALTERNATIVE = 16;

  private static final int MOST_ALTERNATIVES = 8;

  private JoinShortcuts() {}

  /**
   * The side that can stand for an outer join, because the other is not read and matches each row
   * at most once; or null.
   */
  static @Nullable Node onlyNeededSide(Node.Join join, BitSet needed) {
    if (join.kind() != JoinKind.LEFT && join.kind() != JoinKind.RIGHT) {
      return null;
    }
    Node kept = join.kind() == JoinKind.LEFT ? join.left() : join.right();
    Node optional = join.kind() == JoinKind.LEFT ? join.right() : join.left();
    if (Plans.ids(optional.columns()).intersects(needed)) {
      return null;
    }
    BitSet keptColumns = Plans.ids(kept.columns());
    Set<Expr> keys = new HashSet<>();
    for (Expr condition : join.conditions()) {
      Conditions.Equality equality = Conditions.equality(condition, keptColumns);
      if (equality != null) {
        keys.add(equality.right());
      }
    }
    return isUnique(optional, keys) ? kept : null;
  }

  private static boolean isUnique(Node node, Set<Expr> keys) {
    if (node instanceof Node.Compute compute) {
      return isUnique(
          compute.input(),
          keys.stream()
              .map(key -> key instanceof Column column ? compute.valueOf(column) : key)
              .collect(Collectors.toSet()));
    }
    return node instanceof Node.Filter filter
        ? isUnique(filter.input(), keys)
        : node instanceof Node.Aggregate aggregate && keys.containsAll(aggregate.keys());
  }

  /**
   * Gives keys to an inner join on an OR whose alternatives each have an equality, and returns any
   * other join as it is. Each row is repeated for each alternative, with that one's key and NULL
   * for the others. A pair is kept by the first alternative that it passes.
   */
  static Node.Join hashed(Node.Join join, PlanBuilder builder, Estimator estimator) {
    BitSet left = Plans.ids(join.left().columns());
    if (join.kind() != JoinKind.INNER
        || join.conditions().stream().anyMatch(c -> Conditions.equality(c, left) != null)) {
      return join;
    }
    double rows = Math.min(estimator.of(join.left()).rows(), estimator.of(join.right()).rows());
    for (Expr condition : join.conditions()) {
      List<Expr> alternatives =
          Exprs.is(condition, Expr.Form.OR) ? Exprs.arguments(condition) : List.of();
      List<Conditions.Equality> keys =
          alternatives.stream().flatMap(alternative -> keyOf(alternative, left).stream()).toList();
      if (!keys.isEmpty()
          && keys.size() == alternatives.size()
          && keys.size() <= Math.min(MOST_ALTERNATIVES, rows / FEWEST_ROWS_PER_ALTERNATIVE)
          && Conditions.mayGoFirst(condition)) {
        return hashed(join, condition, keys, builder);
      }
    }
    return join;
  }

  private static Optional<Conditions.Equality> keyOf(Expr alternative, BitSet left) {
    return Exprs.conjuncts(alternative).stream()
        .flatMap(conjunct -> Stream.ofNullable(Conditions.equality(conjunct, left)))
        .filter(key -> !key.nullsMatch() && key.left().type().scale() == key.right().type().scale())
        .findFirst();
  }

  private static Node.Join hashed(
      Node.Join join, Expr either, List<Conditions.Equality> keys, PlanBuilder builder) {
    PlanBuilder.Columns probe =
        repeated(join.left(), keys.stream().map(Conditions.Equality::left).toList(), builder);
    PlanBuilder.Columns build =
        repeated(join.right(), keys.stream().map(Conditions.Equality::right).toList(), builder);
    List<Expr> firstPassed = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      firstPassed.add(Exprs.arguments(either).get(i));
      firstPassed.add(isKnown(probe.columns().get(i)));
    }
    firstPassed.add(Expr.FALSE);
    List<Expr> conditions =
        new ArrayList<>(PlanBuilder.notDistinct(probe.columns(), build.columns()));
    for (Expr condition : join.conditions()) {
      conditions.add(
          condition.equals(either)
              ? new Expr.Special(Expr.Form.CASE, firstPassed, Type.BOOL)
              : condition);
    }
    return new Node.Join(JoinKind.INNER, probe.node(), build.node(), conditions);
  }

  /** Each row once for each of its keys that is not NULL. */
  private static PlanBuilder.Columns repeated(Node side, List<Expr> keys, PlanBuilder builder) {
    List<Column> targets = builder.newColumns(Exprs.types(keys));
    List<List<Expr>> copies = new ArrayList<>();
    for (int shown = 0; shown < keys.size(); shown++) {
      List<Expr> copy = new ArrayList<>();
      for (int i = 0; i < keys.size(); i++) {
        copy.add(i == shown ? keys.get(i) : new Expr.Literal(null, keys.get(i).type()));
      }
      copies.add(copy);
    }
    Expr anyKnown = builder.folder().or(targets.stream().map(JoinShortcuts::isKnown).toList());
    return new PlanBuilder.Columns(
        Node.Filter.of(new Node.Expand(side, targets, copies), List.of(anyKnown)), targets);
  }

  private static Expr isKnown(Expr value) {
    return Exprs.not(Exprs.special(Expr.Form.IS_NULL, Type.BOOL, value));
  }
}
