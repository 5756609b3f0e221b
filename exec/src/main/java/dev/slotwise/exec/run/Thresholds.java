package dev.slotwise.exec.run;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.operator.Threshold;
import dev.slotwise.exec.operator.sort.SharedBar;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the column of a stage's scan that the stage's top-N sorts by first. */
final class Thresholds {
  private Thresholds() {}

  /**
   * The stage's first top-N and a new bar for it, with the scan's column; null if there is none.
   */
  static Threshold.@Nullable On of(Stage stage) {
    if (!(stage.source() instanceof Source.TableScan scan)) {
      return null;
    }
    List<Step> steps = stage.steps();
    for (int index = 0; index < steps.size(); index++) {
      if (steps.get(index) instanceof Step.TopN top) {
        SortKey key = top.keys().get(0);
        int column = key.column();
        for (int earlier = index - 1; earlier >= 0 && column >= 0; earlier--) {
          column = copiedFrom(steps.get(earlier), column);
        }
        return column < 0
            ? null
            : new Threshold.On(column, new SharedBar(key, scan.fields().get(column).type()));
      }
    }
    return null;
  }

  /**
   * The input column that an output is a copy of, if dropping a row only drops its own results; or
   * -1.
   */
  private static int copiedFrom(Step step, int output) {
    if (step instanceof Step.Project project) {
      return project.columns().get(output) instanceof Expr.Column column ? column.index() : -1;
    }
    if (step instanceof Step.Join join && !join.spec().kind().tracksBuild()) {
      int column = join.spec().output().get(output);
      return column < join.spec().probeTypes().size() ? column : -1;
    }
    return step instanceof Step.Filter ? output : -1;
  }
}
