package dev.slotwise.exec.function;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Type;
import java.time.Instant;

/** Functions that make dates and times: from the clock, from fields, and from Unix time. */
public final class TimeConstruction {
  private TimeConstruction() {}

  @SqlFunction(
      value = "CURRENT_TIMESTAMP() -> TIMESTAMP",
      volatility = Volatility.STABLE,
      doc = "When the statement started.")
  public static long currentTimestamp(FunctionContext context) {
    Instant now = context.now();
    return now.getEpochSecond() * Civil.SECOND + now.getNano() / 1000;
  }

  @SqlFunction(
      value = "CURRENT_DATETIME() -> DATETIME",
      volatility = Volatility.STABLE,
      doc = "The date and time when the statement started.")
  public static long currentDatetime(FunctionContext context) {
    return context.clock().toWall(currentTimestamp(context));
  }

  @SqlFunction(
      value = "CURRENT_DATE() -> DATE",
      volatility = Volatility.STABLE,
      doc = "The date when the statement started.")
  public static long currentDate(FunctionContext context) {
    return Civil.dateOf(currentDatetime(context));
  }

  @SqlFunction(
      value = "CURRENT_TIME() -> TIME",
      volatility = Volatility.STABLE,
      doc = "The time of day when the statement started.")
  public static long currentTime(FunctionContext context) {
    return Civil.timeOf(currentDatetime(context));
  }

  @SqlFunction(
      value = "DATE(INT64, INT64, INT64) -> DATE",
      fails = true,
      doc = "The date of a year, month and day, or of another value.")
  public static long date(long year, long month, long day) {
    if (!Civil.isDate(year, month, day)) {
      throw invalid(Type.DATE, year, month, day);
    }
    return Civil.date((int) year, (int) month, (int) day);
  }

  @SqlFunction(value = "DATE(STRING) -> DATE", fails = true, volatility = Volatility.STABLE)
  public static long dateOfText(FunctionContext context, long timestamp) {
    return TimeCasts.timestampToDate(context, TextCasts.stringToTimestamp(context, timestamp));
  }

  @SqlFunction("DATE(DATE) -> DATE")
  public static long date(long date) {
    return date;
  }

  @SqlFunction(
      value = "TIME(INT64, INT64, INT64) -> TIME",
      fails = true,
      doc = "The time of an hour, minute and second, or of another value.")
  public static long time(long hour, long minute, long second) {
    if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) {
      throw invalid(Type.TIME, hour, minute, second);
    }
    return hour * Civil.HOUR + minute * Civil.MINUTE + second * Civil.SECOND;
  }

  @SqlFunction(
      value = "DATETIME(INT64, INT64, INT64, INT64, INT64, INT64) -> DATETIME",
      fails = true,
      doc =
          "The DATETIME of six fields from year to second, of a date and a time, or of another value.")
  public static long datetime(
      long year, long month, long day, long hour, long minute, long second) {
    return datetime(date(year, month, day), time(hour, minute, second));
  }

  @SqlFunction(value = "TIME(STRING) -> TIME", fails = true, volatility = Volatility.STABLE)
  public static long timeOfText(FunctionContext context, long timestamp) {
    return TimeCasts.timestampToTime(context, TextCasts.stringToTimestamp(context, timestamp));
  }

  @SqlFunction("DATETIME(DATE, TIME) -> DATETIME")
  public static long datetime(long date, long time) {
    return date * Civil.DAY + time;
  }

  @SqlFunction(
      value = "TIMESTAMP(TIMESTAMP) -> TIMESTAMP",
      doc = "The instant that a value stands for.")
  public static long timestamp(long instant) {
    return instant;
  }

  @SqlFunction(value = "LAST_DAY(DATE) -> DATE", doc = "The last day of the value's month.")
  public static long lastDay(long date) {
    return date - Civil.day(date) + Civil.daysInMonth(Civil.year(date), Civil.month(date));
  }

  @SqlFunction("LAST_DAY(DATETIME) -> DATE")
  public static long lastDayOfDatetime(long datetime) {
    return lastDay(Civil.dateOf(datetime));
  }

  @SqlFunction(value = "UNIX_DATE(DATE) -> INT64", doc = "The days since 1970-01-01.")
  public static long unixDate(long date) {
    return date;
  }

  @SqlFunction(
      value = "DATE_FROM_UNIX_DATE(INT64) -> DATE",
      fails = true,
      doc = "The date so many days after 1970-01-01.")
  public static long dateFromUnixDate(long days) {
    if (days < Civil.MIN_DATE || days > Civil.MAX_DATE) {
      throw outside(Type.DATE, "DATE_FROM_UNIX_DATE", days);
    }
    return days;
  }

  @SqlFunction(
      value = "UNIX_SECONDS(TIMESTAMP) -> INT64",
      doc = "The seconds since 1970 began in UTC, rounded down.")
  public static long unixSeconds(long instant) {
    return Math.floorDiv(instant, Civil.SECOND);
  }

  @SqlFunction(
      value = "TIMESTAMP_SECONDS(INT64) -> TIMESTAMP",
      fails = true,
      doc = "The instant so many seconds after 1970 began in UTC.")
  public static long timestampSeconds(long count) {
    return fromUnix("TIMESTAMP_SECONDS", count, Civil.SECOND);
  }

  @SqlFunction(
      value = "UNIX_MILLIS(TIMESTAMP) -> INT64",
      doc = "The milliseconds since 1970 began in UTC, rounded down.")
  public static long unixMillis(long instant) {
    return Math.floorDiv(instant, Civil.MILLISECOND);
  }

  @SqlFunction(
      value = "TIMESTAMP_MILLIS(INT64) -> TIMESTAMP",
      fails = true,
      doc = "The instant so many milliseconds after 1970 began in UTC.")
  public static long timestampMillis(long count) {
    return fromUnix("TIMESTAMP_MILLIS", count, Civil.MILLISECOND);
  }

  @SqlFunction(
      value = "UNIX_MICROS(TIMESTAMP) -> INT64",
      doc = "The microseconds since 1970 began in UTC.")
  public static long unixMicros(long instant) {
    return instant;
  }

  @SqlFunction(
      value = "TIMESTAMP_MICROS(INT64) -> TIMESTAMP",
      fails = true,
      doc = "The instant so many microseconds after 1970 began in UTC.")
  public static long timestampMicros(long count) {
    return fromUnix("TIMESTAMP_MICROS", count, 1);
  }

  private static long fromUnix(String function, long count, long unit) {
    if (count < Civil.MIN_MICROS / unit || count > Civil.MAX_MICROS / unit) {
      throw outside(Type.TIMESTAMP, function, count);
    }
    return count * unit;
  }

  private static QueryException outside(Type type, String function, long argument) {
    return Failures.outsideYears(type, function + "(" + argument + ")");
  }

  private static QueryException invalid(Type type, long first, long second, long third) {
    return new QueryException(
        SqlState.DATETIME_OVERFLOW,
        "There is no " + type + " with the fields " + first + ", " + second + ", " + third);
  }
}
