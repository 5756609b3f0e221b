package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Type;

/** Casts among dates and times. A TIMESTAMP meets the calendar in the job's time zone. */
public final class TimeCasts {
  private static final String CONVERTED = "the value in this time zone";

  private TimeCasts() {}

  @SqlFunction({"CAST(DATE) -> DATETIME", "DATETIME(DATE) -> DATETIME"})
  public static long dateToDatetime(long date) {
    return date * Civil.DAY;
  }

  @SqlFunction({"CAST(DATETIME) -> DATE", "DATE(DATETIME) -> DATE"})
  public static long datetimeToDate(long datetime) {
    return Civil.dateOf(datetime);
  }

  @SqlFunction({"CAST(DATETIME) -> TIME", "TIME(DATETIME) -> TIME"})
  public static long datetimeToTime(long datetime) {
    return Civil.timeOf(datetime);
  }

  @SqlFunction(
      value = {"CAST(DATE) -> TIMESTAMP", "TIMESTAMP(DATE) -> TIMESTAMP"},
      fails = true,
      volatility = Volatility.STABLE)
  public static long dateToTimestamp(FunctionContext context, long date) {
    return datetimeToTimestamp(context, date * Civil.DAY);
  }

  @SqlFunction(
      value = {"CAST(DATETIME) -> TIMESTAMP", "TIMESTAMP(DATETIME) -> TIMESTAMP"},
      fails = true,
      volatility = Volatility.STABLE)
  public static long datetimeToTimestamp(FunctionContext context, long datetime) {
    return Calendar.checkMicros(Type.TIMESTAMP, context.clock().toInstant(datetime), CONVERTED);
  }

  @SqlFunction(
      value = {"CAST(TIMESTAMP) -> DATETIME", "DATETIME(TIMESTAMP) -> DATETIME"},
      fails = true,
      volatility = Volatility.STABLE)
  public static long timestampToDatetime(FunctionContext context, long instant) {
    return Calendar.checkMicros(Type.DATETIME, context.clock().toWall(instant), CONVERTED);
  }

  @SqlFunction(
      value = {"CAST(TIMESTAMP) -> DATE", "DATE(TIMESTAMP) -> DATE"},
      fails = true,
      volatility = Volatility.STABLE)
  public static long timestampToDate(FunctionContext context, long instant) {
    return Calendar.checkDate(Civil.dateOf(context.clock().toWall(instant)), CONVERTED);
  }

  @SqlFunction(
      value = {"CAST(TIMESTAMP) -> TIME", "TIME(TIMESTAMP) -> TIME"},
      volatility = Volatility.STABLE)
  public static long timestampToTime(FunctionContext context, long instant) {
    return Civil.timeOf(context.clock().toWall(instant));
  }
}
