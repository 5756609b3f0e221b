package dev.slotwise.planner.cost;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.Coercion;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What is expected of a plan.
 *
 * @param work the cost of its joins and aggregates, where probing a small table for one row is 1
 * @param columns by id; a column that is missing is unknown
 */
public record Estimate(double rows, double work, Map<Integer, ColumnEstimate> columns) {
  /** Keeps products of many large tables finite. */
  private static final double MOST_ROWS = 1e100;

  public Estimate {
    rows = Math.max(1, Math.min(MOST_ROWS, rows));
  }

  /** What is expected of an expression over these columns. */
  public ColumnEstimate of(Expr expr) {
    if (expr instanceof Expr.Column column) {
      ColumnEstimate known = columns.get(column.index());
      return known == null
          ? ColumnEstimate.unknown(expr.type().kind() == Kind.BOOL ? 2 : rows)
          : known.limited(rows);
    }
    if (Plans.ids(expr).isEmpty() && !Functions.isVolatile(expr)) {
      return ColumnEstimate.unknown(1);
    }
    List<Expr> operands = Exprs.arguments(expr);
    if (Exprs.is(expr, Expr.Form.SAFE)) {
      return of(operands.get(0));
    }
    if (Conditions.isCall(expr, "CAST")) {
      ColumnEstimate operand = of(operands.get(0));
      return Coercion.coerces(operands.get(0), Kind.FLOAT64)
          ? operand.computed()
          : operand.narrowed(1, Double.NaN, Double.NaN).computed();
    }
    if (Conditions.isCall(expr, "$EXTRACT_YEAR") && operands.get(0).type().equals(Type.DATE)) {
      ColumnEstimate days = of(operands.get(0));
      double years = Math.ceil((days.high() - days.low() + 1) / 365);
      if (years >= 1) {
        return ColumnEstimate.unknown(years);
      }
    }
    double values = operands.isEmpty() ? rows : 1;
    for (Expr operand : operands) {
      values *= of(operand).distinct();
    }
    return ColumnEstimate.unknown(Math.min(expr.type().kind() == Kind.BOOL ? 2 : rows, values));
  }

  /** After a share of the rows is kept, at random. */
  public Estimate thinned(double share) {
    Map<Integer, ColumnEstimate> kept = new HashMap<>();
    columns.forEach((id, column) -> kept.put(id, column.thinned(rows, share)));
    return new Estimate(rows * share, work, kept);
  }
}
