package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.WallClock;
import dev.slotwise.exec.type.Type;

/**
 * Adds a number of units to a date or a time. Adding months keeps the day where the month has it,
 * and otherwise gives the month's last. A TIME wraps around midnight. A TIMESTAMP's day is 24
 * hours, and its months are those of the job's time zone.
 */
public final class TimeAddition {
  private TimeAddition() {}

  @SqlFunction(value = "$DATE_ADD_YEAR(DATE, INT64) -> DATE", fails = true)
  public static long yearsToDate(long date, long count) {
    return checkDate(Calendar.addMonths(date, count, 12), date, count, "YEAR");
  }

  @SqlFunction(value = "$DATE_ADD_YEAR(DATETIME, INT64) -> DATETIME", fails = true)
  public static long yearsToDatetime(long datetime, long count) {
    return check(addMonths(datetime, count, 12), Type.DATETIME, datetime, count, "YEAR");
  }

  @SqlFunction(
      value = "$DATE_ADD_YEAR(TIMESTAMP, INT64) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long yearsToTimestamp(FunctionContext context, long instant, long count) {
    return check(
        addMonths(context.clock(), instant, count, 12), Type.TIMESTAMP, instant, count, "YEAR");
  }

  @SqlFunction(value = "$DATE_ADD_QUARTER(DATE, INT64) -> DATE", fails = true)
  public static long quartersToDate(long date, long count) {
    return checkDate(Calendar.addMonths(date, count, 3), date, count, "QUARTER");
  }

  @SqlFunction(value = "$DATE_ADD_QUARTER(DATETIME, INT64) -> DATETIME", fails = true)
  public static long quartersToDatetime(long datetime, long count) {
    return check(addMonths(datetime, count, 3), Type.DATETIME, datetime, count, "QUARTER");
  }

  @SqlFunction(
      value = "$DATE_ADD_QUARTER(TIMESTAMP, INT64) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long quartersToTimestamp(FunctionContext context, long instant, long count) {
    return check(
        addMonths(context.clock(), instant, count, 3), Type.TIMESTAMP, instant, count, "QUARTER");
  }

  @SqlFunction(value = "$DATE_ADD_MONTH(DATE, INT64) -> DATE", fails = true)
  public static long monthsToDate(long date, long count) {
    return checkDate(Calendar.addMonths(date, count, 1), date, count, "MONTH");
  }

  @SqlFunction(value = "$DATE_ADD_MONTH(DATETIME, INT64) -> DATETIME", fails = true)
  public static long monthsToDatetime(long datetime, long count) {
    return check(addMonths(datetime, count, 1), Type.DATETIME, datetime, count, "MONTH");
  }

  @SqlFunction(
      value = "$DATE_ADD_MONTH(TIMESTAMP, INT64) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long monthsToTimestamp(FunctionContext context, long instant, long count) {
    return check(
        addMonths(context.clock(), instant, count, 1), Type.TIMESTAMP, instant, count, "MONTH");
  }

  @SqlFunction(value = "$DATE_ADD_WEEK(DATE, INT64) -> DATE", fails = true)
  public static long weeksToDate(long date, long count) {
    return checkDate(date + 7 * limit(count, 7), date, count, "WEEK");
  }

  @SqlFunction(value = "$DATE_ADD_WEEK(DATETIME, INT64) -> DATETIME", fails = true)
  public static long weeksToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, 7 * Civil.DAY, "WEEK");
  }

  @SqlFunction(value = "$DATE_ADD_WEEK(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long weeksToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, 7 * Civil.DAY, "WEEK");
  }

  @SqlFunction(value = "$DATE_ADD_DAY(DATE, INT64) -> DATE", fails = true)
  public static long daysToDate(long date, long count) {
    return checkDate(date + count, date, count, "DAY");
  }

  @SqlFunction(value = "$DATE_ADD_DAY(DATETIME, INT64) -> DATETIME", fails = true)
  public static long daysToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, Civil.DAY, "DAY");
  }

  @SqlFunction(value = "$DATE_ADD_DAY(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long daysToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, Civil.DAY, "DAY");
  }

  @SqlFunction("$DATE_ADD_HOUR(TIME, INT64) -> TIME")
  public static long hoursToTime(long time, long count) {
    return aroundClock(time, count, Civil.HOUR);
  }

  @SqlFunction(value = "$DATE_ADD_HOUR(DATETIME, INT64) -> DATETIME", fails = true)
  public static long hoursToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, Civil.HOUR, "HOUR");
  }

  @SqlFunction(value = "$DATE_ADD_HOUR(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long hoursToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, Civil.HOUR, "HOUR");
  }

  @SqlFunction("$DATE_ADD_MINUTE(TIME, INT64) -> TIME")
  public static long minutesToTime(long time, long count) {
    return aroundClock(time, count, Civil.MINUTE);
  }

  @SqlFunction(value = "$DATE_ADD_MINUTE(DATETIME, INT64) -> DATETIME", fails = true)
  public static long minutesToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, Civil.MINUTE, "MINUTE");
  }

  @SqlFunction(value = "$DATE_ADD_MINUTE(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long minutesToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, Civil.MINUTE, "MINUTE");
  }

  @SqlFunction("$DATE_ADD_SECOND(TIME, INT64) -> TIME")
  public static long secondsToTime(long time, long count) {
    return aroundClock(time, count, Civil.SECOND);
  }

  @SqlFunction(value = "$DATE_ADD_SECOND(DATETIME, INT64) -> DATETIME", fails = true)
  public static long secondsToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, Civil.SECOND, "SECOND");
  }

  @SqlFunction(value = "$DATE_ADD_SECOND(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long secondsToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, Civil.SECOND, "SECOND");
  }

  @SqlFunction("$DATE_ADD_MILLISECOND(TIME, INT64) -> TIME")
  public static long millisecondsToTime(long time, long count) {
    return aroundClock(time, count, Civil.MILLISECOND);
  }

  @SqlFunction(value = "$DATE_ADD_MILLISECOND(DATETIME, INT64) -> DATETIME", fails = true)
  public static long millisecondsToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, Civil.MILLISECOND, "MILLISECOND");
  }

  @SqlFunction(value = "$DATE_ADD_MILLISECOND(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long millisecondsToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, Civil.MILLISECOND, "MILLISECOND");
  }

  @SqlFunction("$DATE_ADD_MICROSECOND(TIME, INT64) -> TIME")
  public static long microsecondsToTime(long time, long count) {
    return aroundClock(time, count, 1);
  }

  @SqlFunction(value = "$DATE_ADD_MICROSECOND(DATETIME, INT64) -> DATETIME", fails = true)
  public static long microsecondsToDatetime(long datetime, long count) {
    return add(Type.DATETIME, datetime, count, 1, "MICROSECOND");
  }

  @SqlFunction(value = "$DATE_ADD_MICROSECOND(TIMESTAMP, INT64) -> TIMESTAMP", fails = true)
  public static long microsecondsToTimestamp(long instant, long count) {
    return add(Type.TIMESTAMP, instant, count, 1, "MICROSECOND");
  }

  private static long add(Type type, long micros, long count, long unit, String part) {
    return check(micros + limit(count, unit) * unit, type, micros, count, part);
  }

  /** Cuts a count so that it cannot wrap around, but still leaves the range of years if it did. */
  private static long limit(long count, long unit) {
    long most = Long.MAX_VALUE / 2 / unit;
    return Math.max(-most, Math.min(most, count));
  }

  private static long aroundClock(long time, long count, long unit) {
    return Math.floorMod(time + count % (Civil.DAY / unit) * unit, Civil.DAY);
  }

  private static long addMonths(long datetime, long count, int months) {
    return Calendar.addMonths(Civil.dateOf(datetime), count, months) * Civil.DAY
        + Civil.timeOf(datetime);
  }

  private static long addMonths(WallClock clock, long instant, long count, int months) {
    return count == 0 ? instant : clock.toInstant(addMonths(clock.toWall(instant), count, months));
  }

  private static long checkDate(long result, long date, long count, String part) {
    if (result < Civil.MIN_DATE || result > Civil.MAX_DATE) {
      throw overflow(Type.DATE, date, count, part);
    }
    return result;
  }

  private static long check(long result, Type type, long micros, long count, String part) {
    if (result < Civil.MIN_MICROS || result > Civil.MAX_MICROS) {
      throw overflow(type, micros, count, part);
    }
    return result;
  }

  private static QueryException overflow(Type type, long value, long count, String part) {
    return Failures.outsideYears(
        type, Failures.show(type, value) + " + INTERVAL " + count + " " + part);
  }
}
