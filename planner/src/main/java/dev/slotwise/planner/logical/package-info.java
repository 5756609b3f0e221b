/**
 * The logical plan, free of Calcite, and the builders that reduce subqueries, set operations and
 * aggregates to its few operators. A column is an {@code Expr.Column} whose index is an id that is
 * unique in the statement, so moving an operator never renumbers an expression.
 */
@NullMarked
package dev.slotwise.planner.logical;

import org.jspecify.annotations.NullMarked;
