package dev.slotwise.exec.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NumberFunctionsTest extends FunctionTestBase {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void integerOperatorsAreExactOrFail() {
    long[] edges = {0, 1, -1, 2, 7, -7, 3_037_000_500L, Long.MAX_VALUE, Long.MIN_VALUE};
    for (long left : edges) {
      BigInteger a = BigInteger.valueOf(left);
      assertEquals(whole(a.negate()), call("NEGATE", left));
      assertEquals(whole(a.abs()), call("ABS", left));
      for (long right : edges) {
        BigInteger b = BigInteger.valueOf(right);
        assertEquals(whole(a.add(b)), call("+", left, right));
        assertEquals(whole(a.subtract(b)), call("-", left, right));
        assertEquals(whole(a.multiply(b)), call("*", left, right));
        assertEquals(
            right == 0 ? SqlState.DIVISION_BY_ZERO : whole(a.divide(b)), call("DIV", left, right));
        assertEquals(
            right == 0 ? SqlState.DIVISION_BY_ZERO : whole(a.remainder(b)),
            call("MOD", left, right));
      }
    }
    assertEquals(3.5, call("/", 7, 2));
  }

  @Test
  void errorsShowTheOperands() {
    assertThatThrownBy(() -> evaluate(callOf("+", Long.MAX_VALUE, 1)))
        .hasMessage("INT64 overflow: 9223372036854775807 + 1");
    assertThatThrownBy(() -> evaluate(callOf("*", 1e308, 10.0)))
        .hasMessage("FLOAT64 overflow: 1e+308 * 10");
    assertThatThrownBy(() -> evaluate(callOf("/", new BigDecimal("1.50"), BigDecimal.ZERO)))
        .hasMessage("Division by zero: 1.5 / 0");
  }

  @Test
  void infinitiesPassThroughButDoNotArise() {
    assertEquals(INFINITY, call("+", INFINITY, 1.0));
    assertEquals(Double.NaN, call("-", INFINITY, INFINITY));
    assertEquals(SqlState.OUT_OF_RANGE, call("/", 1e308, 0.1));
    assertEquals(SqlState.DIVISION_BY_ZERO, call("/", Double.NaN, -0.0));
    assertEquals(SqlState.OUT_OF_RANGE, call("SQRT", -1.0));
    assertEquals(SqlState.OUT_OF_RANGE, call("LN", 0.0));
    assertEquals(SqlState.OUT_OF_RANGE, call("POW", -8.0, 0.5));
    assertEquals(SqlState.OUT_OF_RANGE, call("LOG", 8.0, 1.0));
    assertEquals(1.0, call("POW", 1.0, Double.NaN));
    assertEquals(null, call("SAFE_DIVIDE", 1e308, 0.1));
    assertEquals(Double.NaN, call("LEAST", 1.0, Double.NaN));
    for (String comparison : List.of("=", "<", "<=", ">", ">=", "<>")) {
      assertEquals(comparison.equals("<>"), call(comparison, Double.NaN, Double.NaN));
    }
  }

  @Test
  void doublesRoundAsTheirExactValues() {
    for (int i = 0; i < 10_000; i++) {
      double value = random.nextInt(-200_000, 200_000) * 5 / Math.pow(10, random.nextInt(-2, 7));
      int places = random.nextInt(20) == 0 ? random.nextInt(-30, 30) : random.nextInt(-3, 7);
      double expected = new BigDecimal(value).setScale(places, RoundingMode.HALF_UP).doubleValue();
      assertEquals(expected, (Double) call("ROUND", value, places) + 0.0, value + " to " + places);
      assertEquals(
          new BigDecimal(value).setScale(0, RoundingMode.HALF_UP).longValue(),
          cast(value, Type.INT64));
    }
    assertEquals(0.29, call("TRUNC", 0.29, 2));
    assertEquals(-1.2, call("TRUNC", -1.29, 1));
    assertEquals(0L, cast(Math.nextDown(0.5), Type.INT64));
    assertEquals(SqlState.OUT_OF_RANGE, cast(0x1p63, Type.INT64));
    assertEquals(SqlState.OUT_OF_RANGE, cast(Double.NaN, Type.NUMERIC));
    assertEquals(SqlState.OUT_OF_RANGE, call("ROUND", Double.MAX_VALUE, -308));
  }

  @Test
  void doublesSurviveText() {
    for (int i = 0; i < 10_000; i++) {
      double value =
          switch (i % 3) {
            case 0 -> Double.longBitsToDouble(random.nextLong());
            case 1 -> random.nextGaussian() * Math.pow(10, random.nextInt(-6, 19));
            default -> random.nextInt() / Math.pow(10, random.nextInt(12));
          };
      assertEquals(value, cast(cast(value, Type.STRING), Type.FLOAT64));
      assertEquals(value, cast(Double.toString(value), Type.FLOAT64));
    }
    assertThat(
            Stream.of(1.0, -0.0, 0.1, 1e14, 1e15, 1.5e-5, 0.0001, 0.1 + 0.2, -INFINITY, Double.NaN)
                .map(value -> cast(value, Type.STRING)))
        .containsExactly(
            "1",
            "0",
            "0.1",
            "100000000000000",
            "1e+15",
            "1.5e-05",
            "0.0001",
            "0.30000000000000004",
            "-inf",
            "nan");
  }

  @Test
  void parsersAcceptNumbersAndNothingElse() {
    for (int i = 0; i < 15_000; i++) {
      String text = randomText("00159.e-+ ", 7);
      boolean number = text.matches(" *[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)? *");
      assertEquals(
          number ? Double.valueOf(text) : SqlState.BAD_CAST, cast(text, Type.FLOAT64), text);
      assertEquals(number, cast(text, Type.NUMERIC) != SqlState.BAD_CAST, text);
      assertEquals(
          text.matches(" *[-+]?\\d+ *") ? Long.valueOf(text.trim()) : SqlState.BAD_CAST,
          cast(text, Type.INT64),
          text);
    }
    assertEquals(Long.MIN_VALUE, cast("-9223372036854775808", Type.INT64));
    assertEquals("-9223372036854775808", cast(Long.MIN_VALUE, Type.STRING));
    for (String text :
        List.of(
            "9223372036854775808",
            "-9223372036854775809",
            "18446744073709551617",
            "0x8000000000000000")) {
      assertEquals(SqlState.OUT_OF_RANGE, cast(text, Type.INT64), text);
    }
    assertEquals(-31L, cast("-0x1F", Type.INT64));
    assertEquals(true, cast("TRUE", Type.BOOL));
    assertEquals(SqlState.BAD_CAST, cast("1", Type.BOOL));
    assertEquals(SqlState.OUT_OF_RANGE, cast("1e99999999999999999999", Type.NUMERIC));
  }

  private static Object whole(BigInteger exact) {
    return exact.bitLength() < 64 ? exact.longValue() : SqlState.OUT_OF_RANGE;
  }
}
