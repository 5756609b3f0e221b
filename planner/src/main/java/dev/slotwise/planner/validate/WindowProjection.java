package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Subqueries;
import dev.slotwise.planner.logical.Windowing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Translates the parts of a select list that come before its values: window functions, then
 * QUALIFY.
 */
final class WindowProjection {
  /** The name of the operator that holds the condition of QUALIFY, as one more select item. */
  static final String QUALIFY = "$QUALIFY";

  /** Translates an expression, adding its subqueries to a plan. */
  interface Translator {
    Expr translate(RexNode rex, List<Expr> inputs, Subqueries plan);
  }

  /** Expressions with no window functions, over the values of an input that has them. */
  record Result(Bound input, List<RexNode> projects, @Nullable RexNode qualify) {}

  private WindowProjection() {}

  static Result extract(Project project, Bound input, PlanBuilder builder, Translator translator) {
    List<RexNode> projects = project.getProjects();
    List<RexCall> calls = find(projects);
    Bound windowed = input;
    if (!calls.isEmpty()) {
      windowed = compute(calls, input, builder, translator);
      projects =
          new RexShuttle() {
            @Override
            public RexNode visitCall(RexCall call) {
              return call.getOperator() instanceof WindowOperator
                  ? new RexInputRef(input.values().size() + calls.indexOf(call), call.getType())
                  : super.visitCall(call);
            }
          }.apply(projects);
    }
    RexNode qualify = null;
    for (RexNode item : projects) {
      if (item instanceof RexCall call && call.getOperator().getName().equals(QUALIFY)) {
        qualify = call.getOperands().get(0);
        projects = new ArrayList<>(projects);
        Collections.replaceAll(
            projects, item, project.getCluster().getRexBuilder().makeLiteral(true));
      }
    }
    return new Result(windowed, projects, qualify);
  }

  private static Bound compute(
      List<RexCall> calls, Bound input, PlanBuilder builder, Translator translator) {
    Subqueries plan = new Subqueries(builder, input.node());
    Map<RexNode, Expr> operands = new HashMap<>();
    for (RexCall call : calls) {
      for (RexNode operand : call.getOperands()) {
        operands.computeIfAbsent(operand, rex -> translator.translate(rex, input.values(), plan));
      }
    }
    Windowing windowing = new Windowing(builder, plan.plan());
    List<Expr> values = new ArrayList<>(input.values());
    for (RexCall call : calls) {
      WindowOperator operator = (WindowOperator) call.getOperator();
      List<Expr> arguments = call.getOperands().stream().map(operands::get).toList();
      values.add(operator.place.run(() -> windowing.add(operator.binder.apply(arguments))));
    }
    return new Bound(windowing.build(), values);
  }

  /** Fails if the keys or arguments that an aggregation is given hold a window function. */
  static void requireNone(RelNode grouped) {
    if (grouped instanceof Project project) {
      for (RexCall call : find(project.getProjects())) {
        throw ((WindowOperator) call.getOperator()).misplaced();
      }
    }
  }

  private static List<RexCall> find(List<RexNode> rexes) {
    Set<RexCall> found = new LinkedHashSet<>();
    collect(rexes, found);
    return List.copyOf(found);
  }

  private static void collect(List<RexNode> rexes, Set<RexCall> found) {
    for (RexNode rex : rexes) {
      if (rex instanceof RexCall call && call.getOperator() instanceof WindowOperator) {
        found.add(call);
      } else if (rex instanceof RexCall call) {
        collect(call.getOperands(), found);
      }
    }
  }
}
