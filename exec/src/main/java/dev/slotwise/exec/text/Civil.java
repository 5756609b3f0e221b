package dev.slotwise.exec.text;

/**
 * The proleptic Gregorian calendar on days since 1970-01-01, without branches or tables.
 *
 * <p>Years are counted from March, which puts the leap day last. Centuries, years and months are
 * then each a linear function of the day, rounded down. Valid from the year -399 to beyond 100,000.
 */
public final class Civil {
  public static final long MILLISECOND = 1000;
  public static final long SECOND = 1000 * MILLISECOND;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  /** 0001-01-01. */
  public static final long MIN_DATE = -719_162;

  /** 9999-12-31. */
  public static final long MAX_DATE = 2_932_896;

  public static final long MIN_MICROS = MIN_DATE * DAY;
  public static final long MAX_MICROS = (MAX_DATE + 1) * DAY - 1;

  private static final int DAYS_IN_400_YEARS = 146_097;
  private static final int DAYS_IN_4_YEARS = 1461;

  /** Days from March 1 of the year -400 to 1970-01-01. Counting from there avoids signs. */
  private static final int ORIGIN = 719_468 + DAYS_IN_400_YEARS;

  private static final int MARCH_TO_JANUARY = 306;

  private Civil() {}

  public static int year(long date) {
    int quarters = quarterDays(date);
    int inCentury = (quarters % DAYS_IN_400_YEARS) | 3;
    int marchYear = quarters / DAYS_IN_400_YEARS * 100 + inCentury / DAYS_IN_4_YEARS - 400;
    return marchYear + afterDecember((inCentury % DAYS_IN_4_YEARS) >> 2);
  }

  public static int month(long date) {
    int day = daysSinceMarch(date);
    return (5 * day + 461) / 153 - 12 * afterDecember(day);
  }

  public static int day(long date) {
    return (5 * daysSinceMarch(date) + 2) % 153 / 5 + 1;
  }

  /** 0 for Sunday to 6 for Saturday. */
  public static int weekday(long date) {
    return ((int) date + ORIGIN + 3) % 7;
  }

  /** The date of a year, a month from 1 to 12, and a day of that month. */
  public static long date(int year, int month, int day) {
    int early = (month - 3) >>> 31;
    int years = year + 400 - early;
    int sinceMarch = (153 * (month - 3 + 12 * early) + 2) / 5 + day - 1;
    return years * 365L + years / 4 - years / 100 + years / 400 + sinceMarch - ORIGIN;
  }

  public static int daysInMonth(int year, int month) {
    if (month == 2) {
      return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    }
    return 30 + ((month + (month >> 3)) & 1);
  }

  /** Whether the fields name a day from 0001-01-01 to 9999-12-31. */
  public static boolean isDate(long year, long month, long day) {
    return year >= 1
        && year <= 9999
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= daysInMonth((int) year, (int) month);
  }

  /** The date of a DATETIME. */
  public static long dateOf(long micros) {
    return (micros + ORIGIN * DAY) / DAY - ORIGIN;
  }

  /** The time of day of a DATETIME. */
  public static long timeOf(long micros) {
    return (micros + ORIGIN * DAY) % DAY;
  }

  private static int quarterDays(long date) {
    return 4 * ((int) date + ORIGIN) + 3;
  }

  private static int daysSinceMarch(long date) {
    return (((quarterDays(date) % DAYS_IN_400_YEARS) | 3) % DAYS_IN_4_YEARS) >> 2;
  }

  /** 1 in January and February, otherwise 0. */
  private static int afterDecember(int daysSinceMarch) {
    return (MARCH_TO_JANUARY - 1 - daysSinceMarch) >>> 31;
  }
}
