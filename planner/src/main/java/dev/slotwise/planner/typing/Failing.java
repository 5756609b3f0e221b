package dev.slotwise.planner.typing;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;

/** Tells whether an expression would fail on a value, without failing. */
public final class Failing {
  private final Calls calls;

  public Failing(Calls calls) {
    this.calls = calls;
  }

  /** Whether {@link #test} can take an expression. It evaluates parts more than once. */
  public static boolean canTest(Expr expr) {
    return !Functions.isVolatile(expr) && !hasFailingLoop(expr);
  }

  private static boolean hasFailingLoop(Expr expr) {
    return Exprs.is(expr, Expr.Form.EACH)
        ? Functions.mayFail(expr)
        : Exprs.arguments(expr).stream().anyMatch(Failing::hasFailingLoop);
  }

  /** The expression, with NULL where it would fail. */
  public Expr orNull(Expr expr) {
    return calls.bind("IF", test(expr), Coercion.NULL, expr);
  }

  /** TRUE or FALSE. Like the expression, it looks only at the operands that are reached. */
  public Expr test(Expr expr) {
    if (!Functions.mayFail(expr)) {
      return Expr.FALSE;
    }
    Expr.Form form = expr instanceof Expr.Special special ? special.form() : Expr.Form.NEST;
    List<Expr> operands =
        Exprs.arguments(
            form == Expr.Form.SAFE || form == Expr.Form.FAILS
                ? Exprs.arguments(expr).get(0)
                : expr);
    List<Expr> choice = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      Expr operand = operands.get(i);
      choice.addAll(List.of(test(operand), Expr.TRUE));
      if (form == Expr.Form.CASE && i + 1 < operands.size()) {
        choice.addAll(List.of(operand, test(operands.get(++i))));
      } else if (form == Expr.Form.COALESCE) {
        choice.addAll(List.of(calls.bind("NOT", calls.bind("IS NULL", operand)), Expr.FALSE));
      } else if (form == Expr.Form.AND || form == Expr.Form.OR) {
        choice.addAll(
            List.of(form == Expr.Form.OR ? operand : calls.bind("NOT", operand), Expr.FALSE));
      }
    }
    choice.add(
        expr instanceof Expr.Call call && Functions.fails(call)
            ? calls.folder().fold(Exprs.special(Expr.Form.FAILS, Type.BOOL, call))
            : Expr.FALSE);
    return choice.size() == 1 ? choice.get(0) : calls.bind("CASE", choice);
  }
}
