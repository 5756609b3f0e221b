package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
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

  /** {@code grouped} is the aggregation that reads the projection, if one does. */
  static Result extract(
      Project project,
      Converter.@Nullable Grouped grouped,
      Bound input,
      PlanBuilder builder,
      Translator translator) {
    List<RexNode> projects = project.getProjects();
    List<RexCall> calls = find(projects);
    Bound windowed = input;
    if (!calls.isEmpty()) {
      windowed = compute(calls, groupKeys(calls, project, grouped), input, builder, translator);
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

  /** Only a window over the group may be among the arguments of an aggregate. */
  private static List<RexNode> groupKeys(
      List<RexCall> calls, Project project, Converter.@Nullable Grouped grouped) {
    if (grouped == null || grouped.calls.isEmpty()) {
      return List.of();
    }
    for (RexCall call : calls) {
      WindowOperator window = (WindowOperator) call.getOperator();
      if (!window.overGroup) {
        throw window.misplaced();
      }
      if (grouped.sets.size() > 1) {
        throw window.place.error(
            SqlState.UNSUPPORTED, "This aggregate is not supported yet with several grouping sets");
      }
    }
    return grouped.keys.asList().stream().map(project.getProjects()::get).toList();
  }

  private static Bound compute(
      List<RexCall> calls,
      List<RexNode> groupKeys,
      Bound input,
      PlanBuilder builder,
      Translator translator) {
    Subqueries plan = new Subqueries(builder, input.node());
    Map<RexNode, Expr> operands = new HashMap<>();
    for (RexCall call : calls) {
      for (RexNode operand : call.getOperands()) {
        operands.computeIfAbsent(operand, rex -> translator.translate(rex, input.values(), plan));
      }
    }
    List<Expr> keys =
        groupKeys.stream().map(key -> translator.translate(key, input.values(), plan)).toList();
    if (keys.stream().anyMatch(Functions::isVolatile)) {
      throw ((WindowOperator) calls.get(0).getOperator())
          .place.error(
              SqlState.UNSUPPORTED, "This aggregate is not supported yet over random groups");
    }
    Windowing windowing = new Windowing(builder, plan.plan());
    List<Expr> values = new ArrayList<>(input.values());
    for (RexCall call : calls) {
      WindowOperator operator = (WindowOperator) call.getOperator();
      List<Expr> arguments = call.getOperands().stream().map(operands::get).toList();
      values.add(
          operator.place.run(() -> windowing.add(operator.binder.apply(arguments).within(keys))));
    }
    return new Bound(windowing.build(), values);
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
