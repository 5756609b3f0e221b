package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Civil;

/**
 * The first date or time less the second, in some unit. For TIMESTAMPs that is the number of whole
 * units between them, and for the other kinds the number of boundaries crossed.
 */
public final class TimeDifference {
  private TimeDifference() {}

  @SqlFunction("$DATE_DIFF_YEAR(DATE, DATE) -> INT64")
  public static long years(long end, long start) {
    return (long) Civil.year(end) - Civil.year(start);
  }

  @SqlFunction("$DATE_DIFF_YEAR(DATETIME, DATETIME) -> INT64")
  public static long yearsOfDatetimes(long end, long start) {
    return years(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_ISOYEAR(DATE, DATE) -> INT64")
  public static long isoYears(long end, long start) {
    return Extraction.isoYear(end) - Extraction.isoYear(start);
  }

  @SqlFunction("$DATE_DIFF_ISOYEAR(DATETIME, DATETIME) -> INT64")
  public static long isoYearsOfDatetimes(long end, long start) {
    return isoYears(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_QUARTER(DATE, DATE) -> INT64")
  public static long quarters(long end, long start) {
    return Calendar.monthNumber(end) / 3 - Calendar.monthNumber(start) / 3;
  }

  @SqlFunction("$DATE_DIFF_QUARTER(DATETIME, DATETIME) -> INT64")
  public static long quartersOfDatetimes(long end, long start) {
    return quarters(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_MONTH(DATE, DATE) -> INT64")
  public static long months(long end, long start) {
    return Calendar.monthNumber(end) - Calendar.monthNumber(start);
  }

  @SqlFunction("$DATE_DIFF_MONTH(DATETIME, DATETIME) -> INT64")
  public static long monthsOfDatetimes(long end, long start) {
    return months(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_WEEK(DATE, DATE) -> INT64")
  public static long weeks(long end, long start) {
    return (Calendar.sunday(end) - Calendar.sunday(start)) / 7;
  }

  @SqlFunction("$DATE_DIFF_WEEK(DATETIME, DATETIME) -> INT64")
  public static long weeksOfDatetimes(long end, long start) {
    return weeks(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_ISOWEEK(DATE, DATE) -> INT64")
  public static long isoWeeks(long end, long start) {
    return (Calendar.monday(end) - Calendar.monday(start)) / 7;
  }

  @SqlFunction("$DATE_DIFF_ISOWEEK(DATETIME, DATETIME) -> INT64")
  public static long isoWeeksOfDatetimes(long end, long start) {
    return isoWeeks(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_DAY(DATE, DATE) -> INT64")
  public static long days(long end, long start) {
    return end - start;
  }

  @SqlFunction("$DATE_DIFF_DAY(DATETIME, DATETIME) -> INT64")
  public static long daysOfDatetimes(long end, long start) {
    return days(Civil.dateOf(end), Civil.dateOf(start));
  }

  @SqlFunction("$DATE_DIFF_DAY(TIMESTAMP, TIMESTAMP) -> INT64")
  public static long daysOfTimestamps(long end, long start) {
    return (end - start) / Civil.DAY;
  }

  @SqlFunction({
    "$DATE_DIFF_HOUR(TIME, TIME) -> INT64",
    "$DATE_DIFF_HOUR(DATETIME, DATETIME) -> INT64"
  })
  public static long hours(long end, long start) {
    return Math.floorDiv(end, Civil.HOUR) - Math.floorDiv(start, Civil.HOUR);
  }

  @SqlFunction("$DATE_DIFF_HOUR(TIMESTAMP, TIMESTAMP) -> INT64")
  public static long hoursOfTimestamps(long end, long start) {
    return (end - start) / Civil.HOUR;
  }

  @SqlFunction({
    "$DATE_DIFF_MINUTE(TIME, TIME) -> INT64",
    "$DATE_DIFF_MINUTE(DATETIME, DATETIME) -> INT64"
  })
  public static long minutes(long end, long start) {
    return Math.floorDiv(end, Civil.MINUTE) - Math.floorDiv(start, Civil.MINUTE);
  }

  @SqlFunction("$DATE_DIFF_MINUTE(TIMESTAMP, TIMESTAMP) -> INT64")
  public static long minutesOfTimestamps(long end, long start) {
    return (end - start) / Civil.MINUTE;
  }

  @SqlFunction({
    "$DATE_DIFF_SECOND(TIME, TIME) -> INT64",
    "$DATE_DIFF_SECOND(DATETIME, DATETIME) -> INT64"
  })
  public static long seconds(long end, long start) {
    return Math.floorDiv(end, Civil.SECOND) - Math.floorDiv(start, Civil.SECOND);
  }

  @SqlFunction("$DATE_DIFF_SECOND(TIMESTAMP, TIMESTAMP) -> INT64")
  public static long secondsOfTimestamps(long end, long start) {
    return (end - start) / Civil.SECOND;
  }

  @SqlFunction({
    "$DATE_DIFF_MILLISECOND(TIME, TIME) -> INT64",
    "$DATE_DIFF_MILLISECOND(DATETIME, DATETIME) -> INT64"
  })
  public static long milliseconds(long end, long start) {
    return Math.floorDiv(end, Civil.MILLISECOND) - Math.floorDiv(start, Civil.MILLISECOND);
  }

  @SqlFunction("$DATE_DIFF_MILLISECOND(TIMESTAMP, TIMESTAMP) -> INT64")
  public static long millisecondsOfTimestamps(long end, long start) {
    return (end - start) / Civil.MILLISECOND;
  }

  @SqlFunction({
    "$DATE_DIFF_MICROSECOND(TIME, TIME) -> INT64",
    "$DATE_DIFF_MICROSECOND(DATETIME, DATETIME) -> INT64",
    "$DATE_DIFF_MICROSECOND(TIMESTAMP, TIMESTAMP) -> INT64"
  })
  public static long microseconds(long end, long start) {
    return end - start;
  }
}
