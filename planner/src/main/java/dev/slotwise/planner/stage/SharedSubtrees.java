package dev.slotwise.planner.stage;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the subtrees that occur more than once and are worth computing only once. */
final class SharedSubtrees {
  /** Equal subtrees have the same number. */
  private final IdentityHashMap<Relation, Integer> numbers = new IdentityHashMap<>();

  private final Map<List<Object>, Integer> byShape = new HashMap<>();
  private final Map<Integer, Integer> uses = new HashMap<>();
  private final Set<Integer> costly = new HashSet<>();
  private final Set<Integer> volatiles = new HashSet<>();
  private final Set<Integer> varying = new HashSet<>();

  SharedSubtrees(Relation root) {
    number(root);
    count(root);
  }

  /** A number that is the same for all occurrences of a shared subtree, or -1 if it is not one. */
  int idOf(Relation relation) {
    int number = requireNonNull(numbers.get(relation));
    return isShareable(number) && uses.getOrDefault(number, 0) > 1 ? number : -1;
  }

  /** Whether a subtree gives other rows in each round of a recursion around it. */
  boolean varies(Relation relation) {
    return varying.contains(numbers.get(relation));
  }

  boolean isCostly(Relation relation) {
    return costly.contains(numbers.get(relation));
  }

  /** Two subqueries that are spelt alike must still draw their own random numbers. */
  private boolean isShareable(int number) {
    return costly.contains(number) && !volatiles.contains(number);
  }

  /** Numbers from the leaves up, so that no comparison or hash goes down a whole subtree. */
  private int number(Relation relation) {
    Integer known = numbers.get(relation);
    if (known != null) {
      return known;
    }
    List<Integer> inputs = new ArrayList<>();
    inputs(relation).forEach(input -> inputs.add(number(input)));
    int number =
        byShape.computeIfAbsent(
            List.of(relation.getClass(), details(relation), inputs), unused -> byShape.size());
    numbers.put(relation, number);
    if (relation instanceof Relation.Once || relation instanceof Relation.Recursion) {
      costly.add(number);
      if (relation instanceof Relation.Once && varying.contains(inputs.get(0))) {
        varying.add(number);
      }
      return number;
    }
    if (relation instanceof Relation.Earlier || inputs.stream().anyMatch(varying::contains)) {
      varying.add(number);
    }
    if (relation instanceof Relation.Aggregate
        || relation instanceof Relation.Join
        || relation instanceof Relation.Analytic
        || inputs.stream().anyMatch(costly::contains)) {
      costly.add(number);
    }
    if (exprs(relation).stream().anyMatch(Functions::isVolatile)
        || inputs.stream().anyMatch(volatiles::contains)) {
      volatiles.add(number);
    }
    return number;
  }

  private void count(Relation relation) {
    int number = requireNonNull(numbers.get(relation));
    if (uses.merge(number, 1, Integer::sum) == 1 || !isShareable(number)) {
      inputs(relation).forEach(this::count);
    }
  }

  private static List<Relation> inputs(Relation relation) {
    if (relation instanceof Relation.Join join) {
      return List.of(join.probe(), join.build());
    }
    if (relation instanceof Relation.Recursion recursion) {
      return List.of(recursion.seed(), recursion.step());
    }
    if (relation instanceof Relation.Union union) {
      return union.inputs();
    }
    return relation instanceof Relation.Unary unary ? List.of(unary.input()) : List.of();
  }

  /** All that sets a node apart other than its inputs and its estimate. */
  private static Object details(Relation relation) {
    if (relation instanceof Relation.Once once) {
      return once.id();
    }
    if (relation instanceof Relation.Recursion recursion) {
      return recursion.id();
    }
    if (relation instanceof Relation.Earlier) {
      return relation;
    }
    if (relation instanceof Relation.Read read) {
      return List.of(read.table(), read.columns());
    }
    if (relation instanceof Relation.Aggregate aggregate) {
      return List.of(aggregate.keys(), aggregate.calls());
    }
    if (relation instanceof Relation.Join join) {
      return join.spec();
    }
    if (relation instanceof Relation.Analytic analytic) {
      return Arrays.asList(analytic.window(), analytic.top());
    }
    if (relation instanceof Relation.Sort sort) {
      return sort.keys();
    }
    if (relation instanceof Relation.Unnest unnest) {
      return unnest.step();
    }
    return List.of(
        exprs(relation),
        relation.types(),
        relation instanceof Relation.Rows rows ? rows.values().size() : 0,
        relation instanceof Relation.Expand expand ? expand.projections().size() : 0);
  }

  private static List<Expr> exprs(Relation relation) {
    if (relation instanceof Relation.Filter filter) {
      return List.of(filter.condition());
    }
    if (relation instanceof Relation.Project project) {
      return project.columns();
    }
    if (relation instanceof Relation.Expand expand) {
      return expand.projections().stream().flatMap(List::stream).toList();
    }
    if (relation instanceof Relation.Rows rows) {
      return rows.values().stream().flatMap(List::stream).toList();
    }
    if (relation instanceof Relation.Series series) {
      return List.of(series.start(), series.stop(), series.step());
    }
    if (relation instanceof Relation.Limit limit) {
      return List.of(limit.offset(), limit.count());
    }
    return relation instanceof Relation.Join join
        ? List.of(join.spec().residual(), join.spec().membership())
        : List.of();
  }
}
