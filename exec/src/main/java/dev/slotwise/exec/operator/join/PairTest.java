package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.operator.Conjunction;
import java.util.Arrays;

/** Evaluates a condition of a join on pairs of a probe position and a build row. */
final class PairTest implements AutoCloseable {
  private final PairColumns columns;
  private final Conjunction condition;

  PairTest(Expr condition, JoinTable table, Environment environment) {
    int[] read = Exprs.columns(condition).stream().toArray();
    this.columns = new PairColumns(table, table.shape.spec(), read, environment.account());
    this.condition =
        new Conjunction(
            Exprs.renumber(condition, column -> Arrays.binarySearch(read, column)), environment);
  }

  /** Returns a batch whose selected positions are the numbers of the pairs that pass. */
  Batch apply(Batch probe, int[] positions, int[] rows, int count) {
    return condition.apply(columns.dense(probe, positions, rows, count));
  }

  @Override
  public void close() {
    columns.close();
    condition.close();
  }
}
