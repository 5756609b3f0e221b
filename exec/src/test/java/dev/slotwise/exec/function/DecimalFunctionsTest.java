package dev.slotwise.exec.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import org.junit.jupiter.api.Test;

class DecimalFunctionsTest extends FunctionTestBase {
  private static final int ROUNDS = 4000;

  @Test
  void operatorsAgreeWithBigDecimal() {
    for (int i = 0; i < ROUNDS; i++) {
      Expr.Literal left = randomDecimal();
      Expr.Literal right = randomDecimal();
      BigDecimal a = (BigDecimal) left.value();
      BigDecimal b = (BigDecimal) right.value();
      check(a.add(b), "+", left, right);
      check(a.subtract(b), "-", left, right);
      check(a.multiply(b), "*", left, right);
      check(a.max(b), "GREATEST", left, right);
      check(a.min(b), "LEAST", left, right);
      if (b.signum() == 0) {
        for (String name : List.of("/", "MOD", "DIV")) {
          assertEquals(SqlState.DIVISION_BY_ZERO, call(name, left, right));
        }
      } else {
        BigDecimal whole = a.divide(b, 0, RoundingMode.DOWN);
        check(a.divide(b, 40, RoundingMode.DOWN), "/", left, right);
        check(whole, "DIV", left, right);
        check(a.subtract(whole.multiply(b)), "MOD", left, right);
      }
      Object quotient = call("/", left, right);
      assertEquals(
          quotient instanceof SqlState ? null : quotient, call("SAFE_DIVIDE", left, right));
    }
  }

  @Test
  void comparisonsAreExactAtAnyTwoScales() {
    for (int i = 0; i < ROUNDS; i++) {
      Expr.Literal left = randomDecimal();
      BigDecimal a = (BigDecimal) left.value();
      Expr.Literal right = randomDecimal();
      if (random.nextBoolean() && fitted(a, right.type()) instanceof BigDecimal near) {
        right = new Expr.Literal(near, right.type());
      }
      int order = a.compareTo((BigDecimal) right.value());
      assertEquals(order == 0, call("=", left, right));
      assertEquals(order != 0, call("<>", left, right));
      assertEquals(order < 0, call("<", left, right));
      assertEquals(order <= 0, call("<=", left, right));
      assertEquals(order > 0, call(">", left, right));
      assertEquals(order >= 0, call(">=", left, right));
    }
  }

  @Test
  void roundingAndSignsAgreeWithBigDecimal() {
    for (int i = 0; i < ROUNDS; i++) {
      Expr.Literal value = randomDecimal();
      BigDecimal a = (BigDecimal) value.value();
      int places = random.nextBoolean() ? random.nextInt(-3, 6) : random.nextInt(-41, 41);
      check(a.negate(), "NEGATE", value);
      check(a.abs(), "ABS", value);
      check(BigDecimal.valueOf(a.signum()), "SIGN", value);
      check(a.setScale(0, RoundingMode.HALF_UP), "ROUND", value);
      check(a.setScale(0, RoundingMode.DOWN), "TRUNC", value);
      check(a.setScale(0, RoundingMode.FLOOR), "FLOOR", value);
      check(a.setScale(0, RoundingMode.CEILING), "CEIL", value);
      check(a.setScale(places, RoundingMode.HALF_UP), "ROUND", value, places);
      check(a.setScale(places, RoundingMode.DOWN), "TRUNC", value, places);
    }
  }

  @Test
  void castsAgreeWithBigDecimal() {
    for (int i = 0; i < ROUNDS; i++) {
      Expr.Literal value = randomDecimal();
      BigDecimal a = (BigDecimal) value.value();
      Type type = randomDecimalType();
      String what = a + " as " + type;
      assertEquals(fitted(a, type), cast(value, type), what);
      assertEquals(fitted(a, type), cast(a.toPlainString(), type), what);
      BigDecimal shifted = a.scaleByPowerOfTen(random.nextInt(-9, 9));
      assertEquals(fitted(shifted, type), cast(shifted.toString(), type), shifted + " as " + type);
      assertEquals(a.stripTrailingZeros().toPlainString(), cast(value, Type.STRING));
      double real = Double.parseDouble(a.toString());
      assertEquals(real, cast(value, Type.FLOAT64), what);
      assertEquals(fitted(new BigDecimal(real), type), cast(real, type), what);
      BigInteger whole = a.setScale(0, RoundingMode.HALF_UP).toBigInteger();
      assertEquals(
          whole.bitLength() < 64 ? whole.longValue() : SqlState.OUT_OF_RANGE,
          cast(value, Type.INT64),
          what);
      assertEquals(
          fitted(BigDecimal.valueOf(whole.longValue()), type), cast(whole.longValue(), type), what);
    }
  }

  @Test
  void resultTypesKeepCommonProductsExact() {
    Type money = Type.decimal(15, 2);
    Type twice = result("*", money, Type.decimal(16, 2));
    assertEquals(Type.decimal(31, 4), twice);
    assertEquals(Type.decimal(38, 6), result("*", twice, Type.decimal(16, 2)));
    assertEquals(Type.decimal(38, 14), result("*", Type.decimal(38, 4), Type.decimal(11, 10)));
    assertEquals(Type.NUMERIC, result("*", Type.NUMERIC, Type.NUMERIC));
    assertEquals(Type.NUMERIC, result("/", Type.NUMERIC, Type.NUMERIC));
    assertEquals(Type.decimal(24, 9), result("/", money, money));
    assertEquals(Type.decimal(16, 2), result("+", money, money));
  }

  private static Type result(String name, Type left, Type right) {
    return callOf(name, new Expr.Column(0, left), new Expr.Column(1, right)).type();
  }

  private void check(BigDecimal exact, String name, Object... arguments) {
    Expr.Call call = callOf(name, arguments);
    Object expected = fitted(exact, call.type());
    assertEquals(expected, outcome(call), call::toString);
    assertTrue(expected instanceof BigDecimal || call.type().precision() == 38, call::toString);
  }
}
