package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.planner.typing.Coercion;
import java.util.List;
import java.util.function.Supplier;

/**
 * Runs a subquery that can fail, and is in a branch of a choice, only for the rows that take it.
 */
public final class GuardedSubquery {
  private final PlanBuilder builder;
  private final Subqueries outer;
  private final Supplier<Expr> isTaken;

  public GuardedSubquery(PlanBuilder builder, Subqueries outer, Supplier<Expr> isTaken) {
    this.builder = builder;
    this.outer = outer;
    this.isTaken = isTaken;
  }

  /** Returns the query to use instead, and changes the values that are {@code compared} with it. */
  public Bound guard(Bound query, List<Expr> compared) {
    compared.replaceAll(
        value ->
            Conditions.mayGoFirst(value)
                ? value
                : builder.calls().bind("IF", isTaken.get(), value, Coercion.NULL));
    // What is computed from a single row moves into the branch anyway.
    Node rows = query.node();
    while (rows instanceof Node.Compute compute) {
      rows = compute.input();
    }
    boolean single =
        rows.equals(Node.ONE_ROW)
            || (rows instanceof Node.Aggregate aggregate && aggregate.keys().isEmpty());
    if (!mayFail(single ? rows : query.node())) {
      return query;
    }
    Expr condition = isTaken.get();
    if (condition.equals(Expr.TRUE) || Functions.isVolatile(condition)) {
      return query;
    }
    Expr taken = outer.once(condition);
    Decorrelator.Detached detached =
        new Decorrelator(builder, new Node.Filter(outer.repeatablePlan(), List.of(taken)))
            .overDomain(onlyIf(taken, query.node()));
    return new Bound(Node.Filter.of(detached.node(), detached.conditions()), query.values());
  }

  static boolean mayFail(Node node) {
    return node.reads().stream()
            .anyMatch(expr -> !Conditions.isMovable(expr) && !Functions.isVolatile(expr))
        || node.inputs().stream().anyMatch(GuardedSubquery::mayFail);
  }

  /** Has the rows of whatever can fail depend on the outer rows, so that it comes after them. */
  private static Node onlyIf(Expr taken, Node node) {
    // The copies of a shared plan must stay alike.
    if (!mayFail(node) || node instanceof Node.Once) {
      return new Node.Filter(node, List.of(taken));
    }
    return Plans.over(
        node, node.inputs().stream().map(input -> onlyIf(taken, input)).toArray(Node[]::new));
  }
}
