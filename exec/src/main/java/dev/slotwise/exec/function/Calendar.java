package dev.slotwise.exec.function;

import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.type.Type;

/** Weeks, months and range checks, for the functions on dates and times. */
final class Calendar {
  private static final long MONTHS = 12 * 10_002;

  private Calendar() {}

  /** The Sunday on or before a date. */
  static long sunday(long date) {
    return date - Civil.weekday(date);
  }

  /** The Monday on or before a date. */
  static long monday(long date) {
    return date - Civil.weekday(date - 1);
  }

  /** The Thursday of a date's ISO week, which decides the year that the week belongs to. */
  static long thursday(long date) {
    return monday(date) + 3;
  }

  /** The months since January of the year 0. */
  static long monthNumber(long date) {
    return Civil.year(date) * 12L + Civil.month(date) - 1;
  }

  /** Adds {@code count} times some months. Past the years 1 to 9999, gives some day past them. */
  static long addMonths(long date, long count, int months) {
    long wanted = monthNumber(date) + Math.max(-MONTHS, Math.min(MONTHS, count)) * months;
    int number = (int) Math.max(0, Math.min(MONTHS, wanted));
    int year = number / 12;
    int month = number % 12 + 1;
    return Civil.date(year, month, Math.min(Civil.day(date), Civil.daysInMonth(year, month)));
  }

  static long checkDate(long date, String what) {
    if (date < Civil.MIN_DATE || date > Civil.MAX_DATE) {
      throw Failures.outsideYears(Type.DATE, what);
    }
    return date;
  }

  static long checkMicros(Type type, long micros, String what) {
    if (micros < Civil.MIN_MICROS || micros > Civil.MAX_MICROS) {
      throw Failures.outsideYears(type, what);
    }
    return micros;
  }
}
