package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.logical.Repeatable;
import dev.slotwise.planner.optimize.Optimizer;
import dev.slotwise.planner.relation.Relation;
import dev.slotwise.planner.typing.Coercion;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Union;
import org.jspecify.annotations.Nullable;

/**
 * The WITH queries that are planned by themselves, once for all their uses: recursive ones, and
 * those that would otherwise give each use other rows.
 */
final class WithPlans {
  /** How many rounds a recursion is taken to have. */
  private static final double ROUNDS = 10;

  /** A recursive query. Its seed is planned first, which gives it an id and an estimate. */
  static final class Recursion {
    final List<Type> types;
    private final String name;
    private final Place place;
    private int id;
    private double seedRows;
    private @Nullable Relation relation;

    Recursion(String name, List<Type> types, Place place) {
      this.name = name;
      this.types = types;
      this.place = place;
    }

    Node lastRound(List<Column> columns) {
      return new Node.Planned(new Relation.Earlier(id, false, types, seedRows), columns);
    }
  }

  /** These two go by the id of a FROM item. */
  private final Map<String, Recursion> recursions = new HashMap<>();

  private final Map<String, String> uses = new HashMap<>();

  /** The id of each query's {@link Node.Once}. */
  private final Map<String, Integer> shared = new HashMap<>();

  private final Map<String, Relation> planned = new HashMap<>();

  void addRecursion(String item, Recursion recursion) {
    recursions.put(item, recursion);
  }

  void addUse(String item, String query) {
    uses.put(item, query);
  }

  /** The plan of what a FROM item reads. */
  Bound translate(
      Converter.FromItem from, PlanBuilder builder, Function<RelNode, Bound> translator) {
    Recursion recursion = recursions.get(from.item);
    if (recursion != null) {
      if (recursion.relation == null) {
        recursion.relation = plan(recursion, (Union) from.getInput(), builder, translator);
      }
      return leaf(recursion.relation, builder).bound();
    }
    String query = uses.get(from.item);
    Bound plan = translator.apply(from.getInput());
    if (query == null
        || Collections.frequency(uses.values(), query) < 2
        || !Repeatable.varies(plan.node())
        || !isClosed(plan, -1)) {
      return plan;
    }
    if (!recursions.isEmpty()) {
      return plannedNow(query, plan, builder);
    }
    return new Bound(
        new Node.Once(plan.node(), shared.computeIfAbsent(query, unused -> builder.newId())),
        plan.values());
  }

  /**
   * A recursion is optimized by itself, so what it may share with the rest cannot wait for that.
   */
  private Bound plannedNow(String query, Bound plan, PlanBuilder builder) {
    Columns typed =
        builder.compute(
            plan.node(),
            plan.values().stream().filter(value -> !Coercion.isUntyped(value)).toList());
    Columns leaf =
        leaf(
            planned.computeIfAbsent(
                query, unused -> new Relation.Once(builder.newId(), optimize(typed, builder))),
            builder);
    Iterator<Column> columns = leaf.columns().iterator();
    return new Bound(
        leaf.node(),
        plan.values().stream()
            .map(value -> Coercion.isUntyped(value) ? value : columns.next())
            .toList());
  }

  private static Relation plan(
      Recursion recursion, Union union, PlanBuilder builder, Function<RelNode, Bound> translator) {
    recursion.id = builder.newId();
    Relation seed =
        optimize(
            operand(recursion, translator.apply(union.getInput(0)), union.all, builder), builder);
    recursion.seedRows = Math.max(1, seed.rows());
    Columns step = operand(recursion, translator.apply(union.getInput(1)), union.all, builder);
    double rows = ROUNDS * recursion.seedRows;
    if (!union.all) {
      Columns seen =
          leaf(new Relation.Earlier(recursion.id, true, recursion.types, ROUNDS * rows), builder);
      step =
          new Columns(
              new Node.Join(
                  JoinKind.ANTI,
                  step.node(),
                  seen.node(),
                  PlanBuilder.notDistinct(step.columns(), seen.columns())),
              step.columns());
    }
    Relation round = optimize(step, builder);
    return new Relation.Recursion(
        recursion.id, recursion.name, seed, round, Math.max(rows, ROUNDS * round.rows()));
  }

  private static Columns operand(
      Recursion recursion, Bound plan, boolean all, PlanBuilder builder) {
    if (!isClosed(plan, recursion.id)) {
      throw recursion.place.error(
          SqlState.UNSUPPORTED,
          "A recursive query that reads a column or a recursive query around it is not supported yet");
    }
    Columns rows = builder.compute(plan.node(), plan.values());
    return all
        ? rows
        : new Columns(PlanBuilder.distinct(rows.node(), rows.columns()), rows.columns());
  }

  /** Whether a plan reads nothing from outside but the rounds of one recursion. */
  private static boolean isClosed(Bound plan, int recursion) {
    return !Plans.hasFreeColumns(plan.node()) && !readsOtherRounds(plan.node(), recursion);
  }

  private static boolean readsOtherRounds(Node node, int recursion) {
    return (node instanceof Node.Planned planned
            && planned.relation() instanceof Relation.Earlier earlier
            && earlier.id() != recursion)
        || node.inputs().stream().anyMatch(input -> readsOtherRounds(input, recursion));
  }

  private static Relation optimize(Columns plan, PlanBuilder builder) {
    return Optimizer.optimize(builder, plan.node(), plan.columns());
  }

  private static Columns leaf(Relation relation, PlanBuilder builder) {
    List<Column> columns = builder.newColumns(relation.types());
    return new Columns(new Node.Planned(relation, columns), columns);
  }
}
