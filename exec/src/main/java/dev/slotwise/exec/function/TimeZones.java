package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.calendar.Zone;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.TimeParser;
import dev.slotwise.exec.type.Type;

/** Conversions between instants and the calendar of a time zone that the query names. */
public final class TimeZones {
  private static final String CONVERTED = "the value in this time zone";

  private TimeZones() {}

  /** It is never out of range, so that EXTRACT works on the first and last instants. */
  @SqlFunction(value = "$WALL(TIMESTAMP, STRING) -> DATETIME", fails = true)
  public static long wall(FunctionContext context, long instant, Zone zone) {
    return context.clock(zone.id()).toWall(instant);
  }

  @SqlFunction(value = "DATETIME(TIMESTAMP, STRING) -> DATETIME", fails = true)
  public static long datetime(FunctionContext context, long instant, Zone zone) {
    return Calendar.checkMicros(Type.DATETIME, wall(context, instant, zone), CONVERTED);
  }

  @SqlFunction(value = "DATE(TIMESTAMP, STRING) -> DATE", fails = true)
  public static long date(FunctionContext context, long instant, Zone zone) {
    return Calendar.checkDate(Civil.dateOf(wall(context, instant, zone)), CONVERTED);
  }

  @SqlFunction(value = "TIME(TIMESTAMP, STRING) -> TIME", fails = true)
  public static long time(FunctionContext context, long instant, Zone zone) {
    return Civil.timeOf(wall(context, instant, zone));
  }

  @SqlFunction(value = "TIMESTAMP(DATETIME, STRING) -> TIMESTAMP", fails = true)
  public static long ofDatetime(FunctionContext context, long datetime, Zone zone) {
    return Calendar.checkMicros(
        Type.TIMESTAMP, context.clock(zone.id()).toInstant(datetime), CONVERTED);
  }

  @SqlFunction(value = "TIMESTAMP(DATE, STRING) -> TIMESTAMP", fails = true)
  public static long ofDate(FunctionContext context, long date, Zone zone) {
    return ofDatetime(context, date * Civil.DAY, zone);
  }

  @SqlFunction(value = "TIMESTAMP(STRING, STRING) -> TIMESTAMP", fails = true)
  public static long ofText(FunctionContext context, long view, Zone zone) {
    long instant =
        context
            .times()
            .parseTimestamp(Views.data(view), Views.length(view), context.clock(zone.id()));
    if (instant == TimeParser.INVALID || context.times().hadZone()) {
      throw new QueryException(
          SqlState.BAD_DATETIME,
          Failures.quote(view) + " is not a date and time without a time zone");
    }
    return instant;
  }

  @SqlFunction(value = "CURRENT_DATE(STRING) -> DATE", fails = true, volatility = Volatility.STABLE)
  public static long currentDate(FunctionContext context, Zone zone) {
    return date(context, TimeConstruction.currentTimestamp(context), zone);
  }

  @SqlFunction(value = "CURRENT_TIME(STRING) -> TIME", fails = true, volatility = Volatility.STABLE)
  public static long currentTime(FunctionContext context, Zone zone) {
    return time(context, TimeConstruction.currentTimestamp(context), zone);
  }

  @SqlFunction(
      value = "CURRENT_DATETIME(STRING) -> DATETIME",
      fails = true,
      volatility = Volatility.STABLE)
  public static long currentDatetime(FunctionContext context, Zone zone) {
    return datetime(context, TimeConstruction.currentTimestamp(context), zone);
  }

  @SqlFunction({"DATETIME(DATETIME) -> DATETIME", "TIME(TIME) -> TIME"})
  public static long same(long value) {
    return value;
  }
}
