package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.text.ValuePrinter;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;

/** Builds the functions' errors, away from the code that the JIT inlines into loops. */
final class Failures {
  private static final int LONGEST_QUOTE = 80;

  private Failures() {}

  static QueryException overflow(long left, String operator, long right) {
    return overflow(Type.INT64, left + " " + operator + " " + right);
  }

  static QueryException overflow(double left, String operator, double right) {
    return overflow(Type.FLOAT64, show(left) + " " + operator + " " + show(right));
  }

  static QueryException overflow(Type type, String expression) {
    return new QueryException(SqlState.OUT_OF_RANGE, type + " overflow: " + expression);
  }

  static QueryException divisionByZero(String operator, String dividend) {
    String expression =
        operator.equals("/") ? dividend + " / 0" : operator + "(" + dividend + ", 0)";
    return new QueryException(SqlState.DIVISION_BY_ZERO, "Division by zero: " + expression);
  }

  static QueryException divisionByZero(String operator, long dividend) {
    return divisionByZero(operator, Long.toString(dividend));
  }

  static QueryException outOfRange(String value, Type type) {
    return new QueryException(SqlState.OUT_OF_RANGE, value + " is out of range for " + type);
  }

  static QueryException outsideYears(Type type, String what) {
    return new QueryException(
        SqlState.DATETIME_OVERFLOW,
        type + " overflow: " + what + " is outside the years 1 to 9999");
  }

  static QueryException badArgument(String message) {
    return new QueryException(SqlState.BAD_ARGUMENT, message);
  }

  static String show(double value) {
    return new ValuePrinter().real(value).take();
  }

  static String show(Int128 unscaled, int scale) {
    return new ValuePrinter().decimal(unscaled, scale).take();
  }

  /** The stored form of an integer kind, as text. */
  static String show(Type type, long value) {
    return ValueText.format(type, Values.box(type, value), ZoneOffset.UTC);
  }

  /** The start of a STRING, in quotes. */
  static String quote(long view) {
    long data = Views.data(view);
    long end = data + Views.length(view);
    long cut = Utf8.forward(data, end, LONGEST_QUOTE);
    byte[] bytes = new byte[(int) (cut - data)];
    OffHeap.copy(data, bytes, 0, bytes.length);
    return "'" + new String(bytes, StandardCharsets.UTF_8) + (cut < end ? "...'" : "'");
  }
}
