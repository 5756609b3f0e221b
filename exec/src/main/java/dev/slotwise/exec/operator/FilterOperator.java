package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import org.jspecify.annotations.Nullable;

/** Keeps the rows for which a condition is TRUE, by narrowing the selection. */
public final class FilterOperator implements Operator {
  private final Conjunction conjunction;
  private @Nullable Batch output;

  public FilterOperator(Expr condition, Environment environment) {
    this.conjunction = new Conjunction(condition, environment);
  }

  @Override
  public void push(Batch input) {
    output = conjunction.apply(input);
  }

  @Override
  public @Nullable Batch pull() {
    Batch batch = output;
    output = null;
    return batch == null || batch.count() == 0 ? null : batch;
  }

  @Override
  public void close() {
    conjunction.close();
  }
}
