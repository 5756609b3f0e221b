package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Civil;

/** EXTRACT, as one function for each part. A TIMESTAMP is read in the job's time zone. */
public final class Extraction {
  private Extraction() {}

  @SqlFunction("$EXTRACT_YEAR(DATE) -> INT64")
  public static long year(long date) {
    return Civil.year(date);
  }

  @SqlFunction("$EXTRACT_YEAR(DATETIME) -> INT64")
  public static long yearOfDatetime(long datetime) {
    return year(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_YEAR(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long yearOfTimestamp(FunctionContext context, long instant) {
    return yearOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_ISOYEAR(DATE) -> INT64")
  public static long isoYear(long date) {
    return Civil.year(Calendar.thursday(date));
  }

  @SqlFunction("$EXTRACT_ISOYEAR(DATETIME) -> INT64")
  public static long isoYearOfDatetime(long datetime) {
    return isoYear(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_ISOYEAR(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long isoYearOfTimestamp(FunctionContext context, long instant) {
    return isoYearOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_QUARTER(DATE) -> INT64")
  public static long quarter(long date) {
    return (Civil.month(date) + 2L) / 3;
  }

  @SqlFunction("$EXTRACT_QUARTER(DATETIME) -> INT64")
  public static long quarterOfDatetime(long datetime) {
    return quarter(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_QUARTER(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long quarterOfTimestamp(FunctionContext context, long instant) {
    return quarterOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_MONTH(DATE) -> INT64")
  public static long month(long date) {
    return Civil.month(date);
  }

  @SqlFunction("$EXTRACT_MONTH(DATETIME) -> INT64")
  public static long monthOfDatetime(long datetime) {
    return month(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_MONTH(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long monthOfTimestamp(FunctionContext context, long instant) {
    return monthOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_WEEK(DATE) -> INT64")
  public static long week(long date) {
    return (dayOfYear(date) + 6 - Civil.weekday(date)) / 7;
  }

  @SqlFunction("$EXTRACT_WEEK(DATETIME) -> INT64")
  public static long weekOfDatetime(long datetime) {
    return week(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_WEEK(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long weekOfTimestamp(FunctionContext context, long instant) {
    return weekOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_ISOWEEK(DATE) -> INT64")
  public static long isoWeek(long date) {
    return (dayOfYear(Calendar.thursday(date)) + 6) / 7;
  }

  @SqlFunction("$EXTRACT_ISOWEEK(DATETIME) -> INT64")
  public static long isoWeekOfDatetime(long datetime) {
    return isoWeek(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_ISOWEEK(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long isoWeekOfTimestamp(FunctionContext context, long instant) {
    return isoWeekOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_DAY(DATE) -> INT64")
  public static long day(long date) {
    return Civil.day(date);
  }

  @SqlFunction("$EXTRACT_DAY(DATETIME) -> INT64")
  public static long dayOfDatetime(long datetime) {
    return day(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_DAY(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long dayOfTimestamp(FunctionContext context, long instant) {
    return dayOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_DAYOFWEEK(DATE) -> INT64")
  public static long dayOfWeek(long date) {
    return Civil.weekday(date) + 1L;
  }

  @SqlFunction("$EXTRACT_DAYOFWEEK(DATETIME) -> INT64")
  public static long dayOfWeekOfDatetime(long datetime) {
    return dayOfWeek(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_DAYOFWEEK(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long dayOfWeekOfTimestamp(FunctionContext context, long instant) {
    return dayOfWeekOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction("$EXTRACT_DAYOFYEAR(DATE) -> INT64")
  public static long dayOfYear(long date) {
    return date - Civil.date(Civil.year(date), 1, 1) + 1;
  }

  @SqlFunction("$EXTRACT_DAYOFYEAR(DATETIME) -> INT64")
  public static long dayOfYearOfDatetime(long datetime) {
    return dayOfYear(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "$EXTRACT_DAYOFYEAR(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long dayOfYearOfTimestamp(FunctionContext context, long instant) {
    return dayOfYearOfDatetime(context.clock().toWall(instant));
  }

  @SqlFunction({"$EXTRACT_HOUR(TIME) -> INT64", "$EXTRACT_HOUR(DATETIME) -> INT64"})
  public static long hour(long micros) {
    return Civil.timeOf(micros) / Civil.HOUR;
  }

  @SqlFunction(value = "$EXTRACT_HOUR(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long hourOfTimestamp(FunctionContext context, long instant) {
    return hour(context.clock().toWall(instant));
  }

  @SqlFunction({"$EXTRACT_MINUTE(TIME) -> INT64", "$EXTRACT_MINUTE(DATETIME) -> INT64"})
  public static long minute(long micros) {
    return Civil.timeOf(micros) / Civil.MINUTE % 60;
  }

  @SqlFunction(value = "$EXTRACT_MINUTE(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long minuteOfTimestamp(FunctionContext context, long instant) {
    return minute(context.clock().toWall(instant));
  }

  @SqlFunction({"$EXTRACT_SECOND(TIME) -> INT64", "$EXTRACT_SECOND(DATETIME) -> INT64"})
  public static long second(long micros) {
    return Civil.timeOf(micros) / Civil.SECOND % 60;
  }

  @SqlFunction(value = "$EXTRACT_SECOND(TIMESTAMP) -> INT64", volatility = Volatility.STABLE)
  public static long secondOfTimestamp(FunctionContext context, long instant) {
    return second(context.clock().toWall(instant));
  }

  @SqlFunction({
    "$EXTRACT_MILLISECOND(TIME) -> INT64",
    "$EXTRACT_MILLISECOND(DATETIME) -> INT64",
    "$EXTRACT_MILLISECOND(TIMESTAMP) -> INT64"
  })
  public static long millisecond(long micros) {
    return Civil.timeOf(micros) / Civil.MILLISECOND % 1000;
  }

  @SqlFunction({
    "$EXTRACT_MICROSECOND(TIME) -> INT64",
    "$EXTRACT_MICROSECOND(DATETIME) -> INT64",
    "$EXTRACT_MICROSECOND(TIMESTAMP) -> INT64"
  })
  public static long microsecond(long micros) {
    return Civil.timeOf(micros) % Civil.SECOND;
  }
}
