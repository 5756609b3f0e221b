package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import java.util.List;

/**
 * A plan and the values of its select list. Each value is a column of the plan, or a NULL or
 * parameter that has no type yet and takes one where it is used.
 */
public record Bound(Node node, List<Expr> values) {}
