package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.calendar.Zone;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.WallClock;
import dev.slotwise.exec.type.Type;
import java.time.DayOfWeek;

/** Weeks that start on any day, periods in a named time zone, their last days, and buckets. */
public final class Periods {
  private static final String RESULT = "the result";
  private static final long DEFAULT_ORIGIN = Civil.date(1950, 1, 1);

  private Periods() {}

  /** A unit of the calendar or the clock. A week that starts on a Monday is {@code MONDAY}. */
  public enum Period {
    SUNDAY,
    MONDAY,
    TUESDAY,
    WEDNESDAY,
    THURSDAY,
    FRIDAY,
    SATURDAY,
    WEEK,
    ISOWEEK,
    MONTH,
    QUARTER,
    YEAR,
    ISOYEAR,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    MILLISECOND,
    MICROSECOND;

    public static Period prepare(long view) {
      for (Period period : values()) {
        if (period.name().equals(Views.toText(view))) {
          return period;
        }
      }
      throw Failures.badArgument(Failures.quote(view) + " is not a part of a date or time");
    }

    /** Its microseconds, or 0 if it is counted in months. */
    long length() {
      return switch (this) {
        case MONTH, QUARTER, YEAR, ISOYEAR -> 0;
        case DAY -> Civil.DAY;
        case HOUR -> Civil.HOUR;
        case MINUTE -> Civil.MINUTE;
        case SECOND -> Civil.SECOND;
        case MILLISECOND -> Civil.MILLISECOND;
        case MICROSECOND -> 1;
        default -> 7 * Civil.DAY;
      };
    }

    int months() {
      return this == MONTH ? 1 : this == QUARTER ? 3 : 12;
    }

    long firstDay(long date) {
      return switch (this) {
        case SUNDAY, MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY ->
            date - Civil.weekday(date - DayOfWeek.valueOf(name()).getValue());
        case WEEK -> Calendar.sunday(date);
        case ISOWEEK -> Calendar.monday(date);
        case MONTH -> TimeTruncation.month(date);
        case QUARTER -> TimeTruncation.quarter(date);
        case YEAR -> TimeTruncation.year(date);
        case ISOYEAR -> TimeTruncation.isoYear(date);
        default -> date;
      };
    }
  }

  @SqlFunction(value = "$TRUNC(DATE, STRING) -> DATE", fails = true)
  public static long truncateDate(long date, Period period) {
    return Calendar.checkDate(period.firstDay(date), RESULT);
  }

  @SqlFunction(value = "$TRUNC(DATETIME, STRING) -> DATETIME", fails = true)
  public static long truncateDatetime(long datetime, Period period) {
    return truncateDate(Civil.dateOf(datetime), period) * Civil.DAY;
  }

  @SqlFunction(
      value = "$TRUNC(TIMESTAMP, STRING) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long truncate(FunctionContext context, long instant, Period period) {
    return truncate(instant, period, context.clock());
  }

  @SqlFunction(value = "$TRUNC(TIMESTAMP, STRING, STRING) -> TIMESTAMP", fails = true)
  public static long truncate(FunctionContext context, long instant, Period period, Zone zone) {
    return truncate(instant, period, context.clock(zone.id()));
  }

  private static long truncate(long instant, Period period, WallClock clock) {
    long wall = clock.toWall(instant);
    long start =
        period.compareTo(Period.DAY) > 0
            ? instant - Math.floorMod(wall, period.length())
            : clock.toInstant(period.firstDay(Civil.dateOf(wall)) * Civil.DAY);
    return Calendar.checkMicros(Type.TIMESTAMP, start, RESULT);
  }

  @SqlFunction(value = "$WEEK(DATE, STRING) -> INT64", fails = true)
  public static long week(long date, Period week) {
    return (Extraction.dayOfYear(date) + 6 - (date - week.firstDay(date))) / 7;
  }

  @SqlFunction(value = "$WEEK(DATETIME, STRING) -> INT64", fails = true)
  public static long weekOfDatetime(long datetime, Period week) {
    return week(Civil.dateOf(datetime), week);
  }

  @SqlFunction(
      value = "$WEEK(TIMESTAMP, STRING) -> INT64",
      fails = true,
      volatility = Volatility.STABLE)
  public static long weekOfTimestamp(FunctionContext context, long instant, Period week) {
    return weekOfDatetime(context.clock().toWall(instant), week);
  }

  @SqlFunction(value = "$WEEKS(DATE, DATE, STRING) -> INT64", fails = true)
  public static long weeks(long end, long start, Period week) {
    return (week.firstDay(end) - week.firstDay(start)) / 7;
  }

  @SqlFunction(value = "$WEEKS(DATETIME, DATETIME, STRING) -> INT64", fails = true)
  public static long weeksOfDatetimes(long end, long start, Period week) {
    return weeks(Civil.dateOf(end), Civil.dateOf(start), week);
  }

  @SqlFunction(value = "$LAST_DAY(DATE, STRING) -> DATE", fails = true)
  public static long lastDay(long date, Period period) {
    if (period.compareTo(Period.DAY) >= 0) {
      throw Failures.badArgument("LAST_DAY takes a week or a longer period, not " + period);
    }
    // This many days after the start of a period is always a day of the next.
    long beyond = period.length() > 0 ? 7 : 31L * period.months();
    return Calendar.checkDate(period.firstDay(period.firstDay(date) + beyond) - 1, RESULT);
  }

  @SqlFunction(value = "$LAST_DAY(DATETIME, STRING) -> DATE", fails = true)
  public static long lastDayOfDatetime(long datetime, Period period) {
    return lastDay(Civil.dateOf(datetime), period);
  }

  @SqlFunction(value = "$BUCKET(DATE, INT64, STRING) -> DATE", fails = true)
  public static long dateBucket(long date, long count, Period unit) {
    return dateBucket(date, count, unit, DEFAULT_ORIGIN);
  }

  @SqlFunction(value = "$BUCKET(DATE, INT64, STRING, DATE) -> DATE", fails = true)
  public static long dateBucket(long date, long count, Period unit, long origin) {
    if (unit.compareTo(Period.DAY) > 0) {
      throw Failures.badArgument(
          "A bucket of dates is counted in days or longer units, not in " + unit);
    }
    return Civil.dateOf(datetimeBucket(date * Civil.DAY, count, unit, origin * Civil.DAY));
  }

  @SqlFunction(value = "$BUCKET(DATETIME, INT64, STRING) -> DATETIME", fails = true)
  public static long datetimeBucket(long datetime, long count, Period unit) {
    return datetimeBucket(datetime, count, unit, DEFAULT_ORIGIN * Civil.DAY);
  }

  @SqlFunction(value = "$BUCKET(DATETIME, INT64, STRING, DATETIME) -> DATETIME", fails = true)
  public static long datetimeBucket(long datetime, long count, Period unit, long origin) {
    long most =
        unit.length() > 0
            ? (Civil.MAX_MICROS - Civil.MIN_MICROS) / unit.length()
            : 120_000 / unit.months();
    if (count <= 0 || count > most) {
      throw Failures.badArgument(
          "The width of a bucket is more than 0 and at most 10,000 years, not "
              + count
              + " "
              + unit);
    }
    if (unit.length() > 0) {
      return Calendar.checkMicros(
          Type.DATETIME,
          datetime - Math.floorMod(datetime - origin, count * unit.length()),
          RESULT);
    }
    long width = count * unit.months();
    long first = Civil.dateOf(origin);
    long months =
        Math.floorDiv(TimeDifference.months(Civil.dateOf(datetime), first), width) * width;
    long start = Calendar.addMonths(first, months, 1) * Civil.DAY + Civil.timeOf(origin);
    if (start > datetime) {
      start = Calendar.addMonths(first, months - width, 1) * Civil.DAY + Civil.timeOf(origin);
    }
    return Calendar.checkMicros(Type.DATETIME, start, RESULT);
  }

  @SqlFunction(
      value = "$BUCKET(TIMESTAMP, INT64, STRING) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long bucket(FunctionContext context, long instant, long count, Period unit) {
    return bucket(instant, count, unit, context.clock().toInstant(DEFAULT_ORIGIN * Civil.DAY));
  }

  @SqlFunction(value = "$BUCKET(TIMESTAMP, INT64, STRING, TIMESTAMP) -> TIMESTAMP", fails = true)
  public static long bucket(long instant, long count, Period unit, long origin) {
    if (unit.length() == 0) {
      throw Failures.badArgument(
          "A bucket of timestamps is counted in weeks or shorter units, not in " + unit);
    }
    return datetimeBucket(instant, count, unit, origin);
  }

  @SqlFunction(
      value = "STRING(TIMESTAMP) -> STRING",
      volatility = Volatility.STABLE,
      doc =
          "A date or time as text, perhaps in a given time zone; or the string that a JSON value is.")
  public static long string(FunctionContext context, long instant) {
    return TextCasts.timestampToString(context, instant);
  }

  @SqlFunction("STRING(DATE) -> STRING")
  public static long stringOfDate(FunctionContext context, long date) {
    return TextCasts.dateToString(context, date);
  }

  @SqlFunction("STRING(TIME) -> STRING")
  public static long stringOfTime(FunctionContext context, long time) {
    return TextCasts.timeToString(context, time);
  }

  @SqlFunction("STRING(DATETIME) -> STRING")
  public static long stringOfDatetime(FunctionContext context, long datetime) {
    return TextCasts.datetimeToString(context, datetime);
  }

  @SqlFunction(value = "STRING(TIMESTAMP, STRING) -> STRING", fails = true)
  public static long string(FunctionContext context, long instant, Zone zone) {
    return context
        .printer()
        .timestamp(instant, context.clock(zone.id()).offset(instant))
        .takeView(context.arena());
  }
}
