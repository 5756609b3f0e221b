package dev.slotwise.exec.function;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Form;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class InterpreterTest extends FunctionTestBase {
  private static final Expr UNKNOWN = new Expr.Literal(null, Type.BOOL);
  private static final Expr NO_NUMBER = new Expr.Literal(null, Type.FLOAT64);
  private static final Expr FAILING = callOf("/", 1, 0);

  @Test
  void connectivesHaveThreeValues() {
    assertEquals(false, special(Form.AND, UNKNOWN, false));
    assertEquals(null, special(Form.AND, UNKNOWN, true));
    assertEquals(true, special(Form.OR, UNKNOWN, true));
    assertEquals(null, special(Form.OR, false, UNKNOWN));
    assertEquals(null, evaluate(Exprs.not(UNKNOWN)));
    assertEquals(true, special(Form.IS_NULL, UNKNOWN));
  }

  @Test
  void untakenOperandsAreNotEvaluated() {
    assertEquals(false, special(Form.AND, false, callOf("IS_NAN", FAILING)));
    assertEquals(2.0, special(Form.CASE, UNKNOWN, FAILING, true, 2.0, FAILING));
    assertEquals(2.0, special(Form.COALESCE, NO_NUMBER, 2.0, FAILING));
  }

  @Test
  void nanIsNotDistinctFromItselfButIsInNoList() {
    assertEquals(true, special(Form.NOT_DISTINCT, Double.NaN, Double.NaN));
    assertEquals(true, special(Form.NOT_DISTINCT, NO_NUMBER, NO_NUMBER));
    assertEquals(false, special(Form.NOT_DISTINCT, NO_NUMBER, 0.0));
    assertEquals(false, special(Form.IN, Double.NaN, Double.NaN));
    assertEquals(true, special(Form.IN, -0.0, NO_NUMBER, 0.0));
    assertEquals(null, special(Form.IN, 1.0, NO_NUMBER, 0.0));
  }

  @Test
  void safeHidesOnlyItsOwnCallsBadValues() {
    assertEquals(null, special(Form.SAFE, FAILING));
    assertThatThrownBy(() -> special(Form.SAFE, callOf("SQRT", FAILING)))
        .hasMessageContaining("Division by zero");
    assertThatThrownBy(
            () -> special(Form.SAFE, callOf("REGEXP_CONTAINS", "a", "a?".repeat(100_000))))
        .hasMessageContaining("too many parts");
  }

  @Test
  void columnsComeFromTheRow() {
    Expr sum = callOf("+", new Expr.Column(1, Type.INT64), 1);
    assertEquals(8L, Interpreter.evaluate(sum, List.of("x", 7L), context));
  }

  private Object special(Form form, Object... operands) {
    List<Expr> exprs = Arrays.stream(operands).map(FunctionTestBase::expr).toList();
    boolean value = form == Form.CASE || form == Form.COALESCE || form == Form.SAFE;
    return evaluate(
        new Expr.Special(form, exprs, value ? exprs.get(exprs.size() - 1).type() : Type.BOOL));
  }
}
