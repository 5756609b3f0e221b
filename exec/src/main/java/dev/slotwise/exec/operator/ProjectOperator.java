package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Projector;
import dev.slotwise.exec.expr.Expr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes columns. With several projections, each row comes out once for each. */
public final class ProjectOperator implements Operator {
  private final List<Projector> projectors = new ArrayList<>();
  private final Pacer pacer;
  private Batch part = Batch.EMPTY;
  private int next;

  public ProjectOperator(List<List<Expr>> projections, StageContext stage) {
    projections.forEach(exprs -> projectors.add(new Projector(exprs, stage.environment())));
    this.pacer = new Pacer(projections.stream().flatMap(List::stream).toList(), stage.budgets());
  }

  @Override
  public void push(Batch input) {
    pacer.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    if (next == 0) {
      Batch rows = pacer.next();
      if (rows == null) {
        return null;
      }
      part = rows;
    }
    Batch output = projectors.get(next).project(part);
    next = (next + 1) % projectors.size();
    if (next == 0) {
      long bytes = 0;
      for (Projector projector : projectors) {
        bytes = Math.max(bytes, projector.stringBytes());
      }
      pacer.took(bytes);
    }
    return output;
  }

  @Override
  public void close() {
    projectors.forEach(Projector::close);
  }
}
