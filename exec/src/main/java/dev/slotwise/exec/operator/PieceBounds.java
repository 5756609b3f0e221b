package dev.slotwise.exec.operator;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import java.util.List;

/**
 * Rules out a piece by its statistics, for the conditions that one range cannot express: OR, IN and
 * IS NULL. The scan itself has applied the ranges.
 */
final class PieceBounds {
  private final Scan scan;
  private final List<Expr> conjuncts;

  /** The condition's parameters have been bound. */
  PieceBounds(Scan scan, Expr condition) {
    this.scan = scan;
    this.conjuncts =
        Exprs.conjuncts(condition).stream().filter(Expr.Special.class::isInstance).toList();
  }

  boolean excludes(int piece) {
    return conjuncts.stream().anyMatch(conjunct -> !mayHold(conjunct, piece));
  }

  private boolean mayHold(Expr condition, int piece) {
    List<Expr> operands = Exprs.arguments(condition);
    if (Exprs.is(condition, Expr.Form.OR)) {
      return operands.stream().anyMatch(operand -> mayHold(operand, piece));
    }
    if (Exprs.is(condition, Expr.Form.AND)) {
      return operands.stream().allMatch(operand -> mayHold(operand, piece));
    }
    Bounds.Comparison comparison = Bounds.of(condition);
    Expr tested =
        comparison != null ? comparison.column() : operands.isEmpty() ? condition : operands.get(0);
    ColumnStatistics known =
        tested instanceof Expr.Column column ? scan.statistics(piece, column.index()) : null;
    if (known == null) {
      return true;
    }
    if (comparison != null) {
      return comparison.range(0).overlaps(known.min(), known.max());
    }
    if (Exprs.is(condition, Expr.Form.IN)) {
      return operands.stream().skip(1).anyMatch(item -> mayHave(known, item));
    }
    return !Exprs.is(condition, Expr.Form.IS_NULL) || known.nulls() != 0;
  }

  private static boolean mayHave(ColumnStatistics known, Expr item) {
    return !(item instanceof Expr.Literal literal)
        || (Bounds.isOrdered(literal.value())
            && new ColumnRange(0, literal.value(), literal.value())
                .overlaps(known.min(), known.max()));
  }
}
