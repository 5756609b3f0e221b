package dev.slotwise.jdbc.internal;

import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.GregorianCalendar;
import org.jspecify.annotations.Nullable;

/**
 * Converts between wall-clock values and the classes of {@code java.sql}, which are instants that
 * show that wall clock in a calendar's zone, or with no calendar in the JVM's. It goes field by
 * field, because those classes switch to the Julian calendar before 1582.
 */
final class LegacyTimes {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private LegacyTimes() {}

  static Date date(LocalDate date, @Nullable Calendar zone) {
    return zone == null ? Date.valueOf(date) : new Date(millis(date.atStartOfDay(), zone));
  }

  static Time time(LocalTime time, @Nullable Calendar zone) {
    return new Time(millis(time.atDate(LocalDate.EPOCH), zone));
  }

  static Timestamp timestamp(LocalDateTime dateTime, @Nullable Calendar zone) {
    if (zone == null) {
      return Timestamp.valueOf(dateTime);
    }
    Timestamp timestamp = new Timestamp(millis(dateTime, zone));
    timestamp.setNanos(dateTime.get(ChronoField.NANO_OF_SECOND));
    return timestamp;
  }

  @SuppressWarnings("JavaUtilDate") // JDBC's own classes are these.
  static LocalDateTime wallClock(java.util.Date value, @Nullable Calendar zone) {
    Calendar fields = calendar(zone);
    fields.setTimeInMillis(value.getTime());
    int year = fields.get(Calendar.YEAR);
    return LocalDate.of(
            fields.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
            fields.get(Calendar.MONTH) + 1,
            1)
        .plusDays(fields.get(Calendar.DAY_OF_MONTH) - 1L)
        .atTime(
            fields.get(Calendar.HOUR_OF_DAY),
            fields.get(Calendar.MINUTE),
            fields.get(Calendar.SECOND),
            value instanceof Timestamp timestamp
                ? timestamp.getNanos()
                : fields.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
  }

  static ZoneId zoneOf(@Nullable Calendar zone) {
    return zone == null ? ZoneId.systemDefault() : zone.getTimeZone().toZoneId();
  }

  private static long millis(LocalDateTime value, @Nullable Calendar zone) {
    Calendar fields = calendar(zone);
    fields.set(
        value.getYear(),
        value.getMonthValue() - 1,
        value.getDayOfMonth(),
        value.getHour(),
        value.getMinute(),
        value.getSecond());
    fields.set(Calendar.MILLISECOND, value.getNano() / NANOS_PER_MILLI);
    return fields.getTimeInMillis();
  }

  private static Calendar calendar(@Nullable Calendar zone) {
    return zone == null ? new GregorianCalendar() : new GregorianCalendar(zone.getTimeZone());
  }
}
