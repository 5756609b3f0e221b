package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Type;

/**
 * The start of the period that holds a date or time. A TIMESTAMP's periods are those of the job's
 * time zone.
 */
public final class TimeTruncation {
  private TimeTruncation() {}

  @SqlFunction("$DATE_TRUNC_YEAR(DATE) -> DATE")
  public static long year(long date) {
    return Civil.date(Civil.year(date), 1, 1);
  }

  @SqlFunction("$DATE_TRUNC_YEAR(DATETIME) -> DATETIME")
  public static long yearOfDatetime(long datetime) {
    return year(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_YEAR(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long yearOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(context, yearOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction("$DATE_TRUNC_ISOYEAR(DATE) -> DATE")
  public static long isoYear(long date) {
    return Calendar.monday(Civil.date(Civil.year(Calendar.thursday(date)), 1, 4));
  }

  @SqlFunction("$DATE_TRUNC_ISOYEAR(DATETIME) -> DATETIME")
  public static long isoYearOfDatetime(long datetime) {
    return isoYear(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_ISOYEAR(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long isoYearOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(
        context, isoYearOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction("$DATE_TRUNC_QUARTER(DATE) -> DATE")
  public static long quarter(long date) {
    return Civil.date(Civil.year(date), (Civil.month(date) - 1) / 3 * 3 + 1, 1);
  }

  @SqlFunction("$DATE_TRUNC_QUARTER(DATETIME) -> DATETIME")
  public static long quarterOfDatetime(long datetime) {
    return quarter(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_QUARTER(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long quarterOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(
        context, quarterOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction("$DATE_TRUNC_MONTH(DATE) -> DATE")
  public static long month(long date) {
    return date - Civil.day(date) + 1;
  }

  @SqlFunction("$DATE_TRUNC_MONTH(DATETIME) -> DATETIME")
  public static long monthOfDatetime(long datetime) {
    return month(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_MONTH(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long monthOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(context, monthOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction(value = "$DATE_TRUNC_WEEK(DATE) -> DATE", fails = true)
  public static long week(long date) {
    return Calendar.checkDate(Calendar.sunday(date), "the start of the week");
  }

  @SqlFunction(value = "$DATE_TRUNC_WEEK(DATETIME) -> DATETIME", fails = true)
  public static long weekOfDatetime(long datetime) {
    return week(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_WEEK(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long weekOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(context, weekOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction("$DATE_TRUNC_ISOWEEK(DATE) -> DATE")
  public static long isoWeek(long date) {
    return Calendar.monday(date);
  }

  @SqlFunction("$DATE_TRUNC_ISOWEEK(DATETIME) -> DATETIME")
  public static long isoWeekOfDatetime(long datetime) {
    return isoWeek(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_ISOWEEK(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long isoWeekOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(
        context, isoWeekOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction("$DATE_TRUNC_DAY(DATE) -> DATE")
  public static long day(long date) {
    return date;
  }

  @SqlFunction("$DATE_TRUNC_DAY(DATETIME) -> DATETIME")
  public static long dayOfDatetime(long datetime) {
    return day(Civil.dateOf(datetime)) * Civil.DAY;
  }

  @SqlFunction(
      value = "$DATE_TRUNC_DAY(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long dayOfTimestamp(FunctionContext context, long instant) {
    return TimeCasts.datetimeToTimestamp(context, dayOfDatetime(context.clock().toWall(instant)));
  }

  @SqlFunction({"$DATE_TRUNC_HOUR(TIME) -> TIME", "$DATE_TRUNC_HOUR(DATETIME) -> DATETIME"})
  public static long hour(long micros) {
    return micros - Math.floorMod(micros, Civil.HOUR);
  }

  @SqlFunction(
      value = "$DATE_TRUNC_HOUR(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long hourOfTimestamp(FunctionContext context, long instant) {
    return Calendar.checkMicros(
        Type.TIMESTAMP,
        instant - Math.floorMod(context.clock().toWall(instant), Civil.HOUR),
        "the start of the hour");
  }

  @SqlFunction({"$DATE_TRUNC_MINUTE(TIME) -> TIME", "$DATE_TRUNC_MINUTE(DATETIME) -> DATETIME"})
  public static long minute(long micros) {
    return micros - Math.floorMod(micros, Civil.MINUTE);
  }

  @SqlFunction(
      value = "$DATE_TRUNC_MINUTE(TIMESTAMP) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long minuteOfTimestamp(FunctionContext context, long instant) {
    return Calendar.checkMicros(
        Type.TIMESTAMP,
        instant - Math.floorMod(context.clock().toWall(instant), Civil.MINUTE),
        "the start of the minute");
  }

  @SqlFunction({
    "$DATE_TRUNC_SECOND(TIME) -> TIME",
    "$DATE_TRUNC_SECOND(DATETIME) -> DATETIME",
    "$DATE_TRUNC_SECOND(TIMESTAMP) -> TIMESTAMP"
  })
  public static long second(long micros) {
    return micros - Math.floorMod(micros, Civil.SECOND);
  }

  @SqlFunction({
    "$DATE_TRUNC_MILLISECOND(TIME) -> TIME",
    "$DATE_TRUNC_MILLISECOND(DATETIME) -> DATETIME",
    "$DATE_TRUNC_MILLISECOND(TIMESTAMP) -> TIMESTAMP"
  })
  public static long millisecond(long micros) {
    return micros - Math.floorMod(micros, Civil.MILLISECOND);
  }

  @SqlFunction({
    "$DATE_TRUNC_MICROSECOND(TIME) -> TIME",
    "$DATE_TRUNC_MICROSECOND(DATETIME) -> DATETIME",
    "$DATE_TRUNC_MICROSECOND(TIMESTAMP) -> TIMESTAMP"
  })
  public static long microsecond(long micros) {
    return micros;
  }
}
