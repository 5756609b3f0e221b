package dev.slotwise.internal.explain;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.UserCalls;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The step that names the users' functions which a stage calls. */
final class UserFunctionStep {
  private UserFunctionStep() {}

  /** That step, or none if the stage calls no such function. */
  static List<ShownStep> of(Stage stage) {
    List<Expr> exprs = new ArrayList<>();
    if (stage.source() instanceof Source.TableScan scan) {
      exprs.add(scan.filter());
    } else if (stage.source() instanceof Source.Rows rows) {
      rows.rows().forEach(exprs::addAll);
    } else if (stage.source() instanceof Source.PartitionedJoin join) {
      exprs.addAll(List.of(join.spec().residual(), join.spec().membership()));
    }
    for (Step step : stage.steps()) {
      if (step instanceof Step.Filter filter) {
        exprs.add(filter.condition());
      } else if (step instanceof Step.Project project) {
        exprs.addAll(project.columns());
      } else if (step instanceof Step.Expand expand) {
        expand.projections().forEach(exprs::addAll);
      } else if (step instanceof Step.Join join) {
        exprs.addAll(List.of(join.spec().residual(), join.spec().membership()));
      }
    }
    Set<String> calls = new LinkedHashSet<>();
    exprs.forEach(expr -> collect(expr, calls));
    return calls.isEmpty()
        ? List.of()
        : List.of(new ShownStep("USER_DEFINED_FUNCTION", List.copyOf(calls), stage.steps().size()));
  }

  private static void collect(Expr expr, Set<String> calls) {
    Exprs.arguments(expr).forEach(argument -> collect(argument, calls));
    if (expr instanceof Expr.Call call
        && (call.name().equals(UserCalls.SQL) || call.name().equals(UserCalls.JAVA))) {
      String name = String.valueOf(((Expr.Literal) call.arguments().get(0)).value());
      calls.add(
          ExprText.printable(name) + (call.name().equals(UserCalls.SQL) ? " IN SQL" : " IN JAVA"));
    }
  }
}
