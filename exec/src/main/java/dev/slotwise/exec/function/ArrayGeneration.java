package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Arrays of evenly spaced values. Both ends are included, and a step away from the end gives none.
 */
public final class ArrayGeneration {
  private ArrayGeneration() {}

  @SqlFunction(
      value = "GENERATE_ARRAY(INT64, INT64) -> ARRAY<INT64>",
      doc = "The numbers from a start to an end, both included, by a step or else by 1.",
      fails = true)
  public static long integers(FunctionContext context, long start, long end) {
    return words(context, start, end, 1);
  }

  @SqlFunction(
      value = {
        "GENERATE_ARRAY(INT64, INT64, INT64) -> ARRAY<INT64>",
        "$GENERATE_MICROSECONDS(TIMESTAMP, TIMESTAMP, INT64) -> ARRAY<TIMESTAMP>"
      },
      fails = true)
  public static long words(FunctionContext context, long start, long end, long step) {
    return spaced(context, start, end, step, Long.BYTES);
  }

  @SqlFunction(value = "GENERATE_ARRAY(FLOAT64, FLOAT64) -> ARRAY<FLOAT64>", fails = true)
  public static long reals(FunctionContext context, double start, double end) {
    return realsBy(context, start, end, 1);
  }

  @SqlFunction(value = "GENERATE_ARRAY(FLOAT64, FLOAT64, FLOAT64) -> ARRAY<FLOAT64>", fails = true)
  public static long realsBy(FunctionContext context, double start, double end, double step) {
    if (Double.isNaN(start) || Double.isNaN(end) || !Double.isFinite(step)) {
      throw Failures.badArgument("GENERATE_ARRAY takes no NaN, and no infinite step");
    }
    checkStep(step == 0);
    int most = checkCount(start == end ? 1 : Math.max(0, (end - start) / step + 2), Double.BYTES);
    NestedBuilder out = context.builder().start(Double.BYTES, most);
    for (int i = 0;
        i < most && (step > 0 ? start + i * step <= end : start + i * step >= end);
        i++) {
      out.addDouble(start + i * step);
    }
    return out.finish();
  }

  @SqlFunction(
      value = "GENERATE_ARRAY(DECIMAL, DECIMAL) -> ARRAY<DECIMAL>",
      fails = true,
      decimal = DecimalRule.EITHER)
  public static long decimals(
      FunctionContext context,
      Int128 start,
      Int128 end,
      Type startType,
      Type endType,
      Type result) {
    return decimalsBy(
        context, start, end, Int128.of(1), startType, endType, Type.decimal(1, 0), result);
  }

  @SqlFunction(
      value = "GENERATE_ARRAY(DECIMAL, DECIMAL, DECIMAL) -> ARRAY<DECIMAL>",
      fails = true,
      decimal = DecimalRule.ALL)
  public static long decimalsBy(
      FunctionContext context,
      Int128 start,
      Int128 end,
      Int128 step,
      Type startType,
      Type endType,
      Type stepType,
      Type result) {
    BigDecimal next = Decimals.big(start, startType.scale());
    BigDecimal by = Decimals.big(step, stepType.scale());
    checkStep(by.signum() == 0);
    BigDecimal steps =
        Decimals.big(end, endType.scale()).subtract(next).divide(by, 0, RoundingMode.FLOOR);
    int count = checkCount(Math.max(0, steps.doubleValue() + 1), 16);
    NestedBuilder out = context.builder().start(16, count);
    for (int i = 0; i < count; i++, next = next.add(by)) {
      Int128 value = Decimals.fit(next, result.element().precision(), result.element().scale());
      if (value == null) {
        throw Failures.outOfRange(next.toPlainString(), result.element());
      }
      out.addDecimal(value);
    }
    return out.finish();
  }

  @SqlFunction(
      value = "GENERATE_DATE_ARRAY(DATE, DATE) -> ARRAY<DATE>",
      doc =
          "The dates from a start to an end, both included, by day or by a third argument such as `INTERVAL 1 MONTH`.",
      fails = true)
  public static long dates(FunctionContext context, long start, long end) {
    return days(context, start, end, 1);
  }

  @SqlFunction(value = "$GENERATE_DAYS(DATE, DATE, INT64) -> ARRAY<DATE>", fails = true)
  public static long days(FunctionContext context, long start, long end, long step) {
    return spaced(context, start, end, step, Integer.BYTES);
  }

  /** Each date comes from the one before, so a day that one month cuts short stays short. */
  @SqlFunction(value = "$GENERATE_MONTHS(DATE, DATE, INT64) -> ARRAY<DATE>", fails = true)
  public static long months(FunctionContext context, long start, long end, long step) {
    checkStep(step == 0);
    NestedBuilder out = context.builder().startArray(Type.DATE);
    long steps = (Calendar.monthNumber(end) - Calendar.monthNumber(start)) / step;
    for (long date = start; out.count() <= steps && (step > 0 ? date <= end : date >= end); ) {
      out.addInteger(date, Integer.BYTES);
      date = out.count() <= steps ? Calendar.addMonths(date, step, 1) : date;
    }
    return out.finish();
  }

  private static long spaced(FunctionContext context, long start, long end, long step, int width) {
    checkStep(step == 0);
    int count = 0;
    if (step > 0 ? start <= end : start >= end) {
      long steps =
          step > 0
              ? Long.divideUnsigned(end - start, step)
              : Long.divideUnsigned(start - end, -step);
      count = checkCount(steps < 0 ? Double.POSITIVE_INFINITY : steps + 1.0, width);
    }
    NestedBuilder out = context.builder().start(width, count);
    for (int i = 0; i < count; i++) {
      out.addInteger(start + i * step, width);
    }
    return out.finish();
  }

  private static void checkStep(boolean zero) {
    if (zero) {
      throw Failures.badArgument("The step of a generated array cannot be 0");
    }
  }

  private static int checkCount(double count, int width) {
    int most = Nested.MAX_BYTES / (width + 1);
    if (!(count <= most)) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE,
          "A generated array of this type can have at most " + most + " elements");
    }
    return (int) count;
  }
}
