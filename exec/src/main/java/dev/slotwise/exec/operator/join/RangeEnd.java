package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.Projector;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.operator.sort.RowOrder;
import dev.slotwise.exec.plan.SortKey;
import java.util.List;

/**
 * Computes one end of each row's range as a number that keeps the values' order. Where that fails
 * the end is open, so that the join's own condition meets the failure or guards against it.
 */
final class RangeEnd implements AutoCloseable {
  private final Projector projector;
  private final RowOrder order;
  private final int[] inputs;
  private final long impossible;

  RangeEnd(Expr expr, boolean lower, Environment environment) {
    this.projector = new Projector(List.of(safe(expr)), environment);
    this.order = new RowOrder(List.of(new SortKey(0, false, lower)));
    this.inputs = Exprs.columns(expr).stream().toArray();
    this.impossible = lower ? Long.MAX_VALUE : Long.MIN_VALUE;
  }

  private static Expr safe(Expr expr) {
    Expr inner = Exprs.mapArguments(expr, RangeEnd::safe);
    return inner instanceof Expr.Call ? Exprs.special(Expr.Form.SAFE, expr.type(), inner) : inner;
  }

  /** Sets {@code ends[i]} for the batch's {@code i}th selected row. */
  void compute(Batch batch, long[] ends) {
    Batch values = projector.project(batch);
    order.prefixes(values.columns(), values.positions(), values.count(), ends);
    for (int input : inputs) {
      Vector column = batch.column(input);
      for (int i = 0; column.mayHaveNulls() && i < batch.count(); i++) {
        ends[i] = column.isNull(batch.positions()[i]) ? impossible : ends[i];
      }
    }
  }

  @Override
  public void close() {
    projector.close();
  }
}
