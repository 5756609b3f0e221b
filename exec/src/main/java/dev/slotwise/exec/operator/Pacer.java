package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.memory.Budgets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts batches smaller for an expression that makes long strings, so that the strings of one part
 * stay within the budget for a batch. It starts small and follows what the last part took.
 */
final class Pacer {
  private static final int FIRST_ROWS = 16;

  private final Slicer slicer = new Slicer();
  private final long budget;
  private int rows;
  private int lastRows;

  Pacer(List<Expr> exprs, Budgets budgets) {
    // An arena that holds one page says nothing about the rows, so the budget is a few pages.
    this.budget = Math.max(budgets.batch(), 256 << 10);
    boolean makesStrings = exprs.stream().anyMatch(Pacer::makesStrings);
    this.rows = makesStrings ? FIRST_ROWS : Batch.CAPACITY;
  }

  void start(Batch batch) {
    slicer.start(batch);
  }

  @Nullable Batch next() {
    if (!slicer.hasNext()) {
      return null;
    }
    Batch part = slicer.nextRows(rows);
    lastRows = part.count();
    return part;
  }

  /** Reports the memory that the last part's strings took. */
  void took(long bytes) {
    long fitting = Math.max(1, lastRows * budget / Math.max(1, bytes));
    rows =
        (int)
            Math.min(
                Batch.CAPACITY,
                bytes > budget ? fitting : Math.max(rows, Math.min(fitting, 8L * lastRows)));
  }

  private static boolean makesStrings(Expr expr) {
    return ((expr instanceof Expr.Call
                || Exprs.is(expr, Expr.Form.NEST)
                || Exprs.is(expr, Expr.Form.EACH))
            && expr.type().kind().isView())
        || Exprs.arguments(expr).stream().anyMatch(Pacer::makesStrings);
  }
}
