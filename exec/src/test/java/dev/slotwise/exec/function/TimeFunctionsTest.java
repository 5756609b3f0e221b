package dev.slotwise.exec.function;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.Type;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeFunctionsTest extends FunctionTestBase {
  @Test
  void everyDayAgreesWithJavaTime() {
    for (long day = Civil.MIN_DATE - 366; day <= Civil.MAX_DATE + 366; day++) {
      LocalDate date = LocalDate.ofEpochDay(day);
      assertEquals(date, LocalDate.of(Civil.year(day), Civil.month(day), Civil.day(day)));
      assertEquals(day, Civil.date(date.getYear(), date.getMonthValue(), date.getDayOfMonth()));
      assertEquals(date.getDayOfWeek().getValue() % 7, Civil.weekday(day));
      assertEquals(date.lengthOfMonth(), Civil.daysInMonth(date.getYear(), date.getMonthValue()));
    }
  }

  @Test
  void partsAgreeWithJavaTime() {
    for (int i = 0; i < 4000; i++) {
      LocalDateTime time = randomDatetime();
      LocalDate date = time.toLocalDate();
      Object value = List.of(date, time, time.toInstant(ZoneOffset.UTC)).get(i % 3);
      assertEquals(date.getLong(IsoFields.WEEK_BASED_YEAR), call("$EXTRACT_ISOYEAR", value));
      assertEquals(
          date.getLong(IsoFields.WEEK_OF_WEEK_BASED_YEAR), call("$EXTRACT_ISOWEEK", value));
      assertEquals(date.getLong(IsoFields.QUARTER_OF_YEAR), call("$EXTRACT_QUARTER", value));
      assertEquals(
          date.getLong(WeekFields.of(DayOfWeek.SUNDAY, 7).weekOfYear()),
          call("$EXTRACT_WEEK", value));
      assertEquals((long) date.getDayOfYear(), call("$EXTRACT_DAYOFYEAR", value));
      assertEquals((long) time.getMinute(), call("$EXTRACT_MINUTE", time));
      assertEquals(time.getLong(ChronoField.MICRO_OF_SECOND), call("$EXTRACT_MICROSECOND", time));
      assertEquals(date.with(IsoFields.DAY_OF_QUARTER, 1), call("$DATE_TRUNC_QUARTER", date));
      assertEquals(inRange(sunday(date)), call("$DATE_TRUNC_WEEK", date));
      assertEquals(
          date.with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 1).with(DayOfWeek.MONDAY),
          call("$DATE_TRUNC_ISOYEAR", date));
      assertEquals(date.withDayOfMonth(1).atStartOfDay(), call("$DATE_TRUNC_MONTH", time));
      assertEquals(time.truncatedTo(ChronoUnit.HOURS), call("$DATE_TRUNC_HOUR", time));
      assertEquals(date.with(TemporalAdjusters.lastDayOfMonth()), call("LAST_DAY", date));
    }
  }

  @Test
  void arithmeticAgreesWithJavaTime() {
    for (int i = 0; i < 4000; i++) {
      LocalDateTime time = randomDatetime();
      LocalDate date = time.toLocalDate();
      long count = random.nextInt() >> random.nextInt(8, 32);
      assertEquals(inRange(date.plusDays(count)), call("$DATE_ADD_DAY", date, count));
      assertEquals(inRange(date.plusWeeks(count)), call("$DATE_ADD_WEEK", date, count));
      assertEquals(inRange(date.plusMonths(count)), call("$DATE_ADD_MONTH", date, count));
      assertEquals(inRange(time.plusYears(count)), call("$DATE_ADD_YEAR", time, count));
      assertEquals(inRange(time.plusHours(count)), call("$DATE_ADD_HOUR", time, count));
      assertEquals(
          time.toLocalTime().plusMinutes(count),
          call("$DATE_ADD_MINUTE", time.toLocalTime(), count));
      LocalDateTime other = randomDatetime();
      LocalDate start = other.toLocalDate();
      assertEquals(
          ChronoUnit.MONTHS.between(start.withDayOfMonth(1), date.withDayOfMonth(1)),
          call("$DATE_DIFF_MONTH", date, start));
      assertEquals(
          ChronoUnit.WEEKS.between(sunday(start), sunday(date)),
          call("$DATE_DIFF_WEEK", time, other));
      assertEquals(
          ChronoUnit.HOURS.between(
              other.truncatedTo(ChronoUnit.HOURS), time.truncatedTo(ChronoUnit.HOURS)),
          call("$DATE_DIFF_HOUR", time, other));
      assertEquals(
          ChronoUnit.HOURS.between(other, time),
          call("$DATE_DIFF_HOUR", time.toInstant(ZoneOffset.UTC), other.toInstant(ZoneOffset.UTC)));
    }
  }

  @Test
  void hugeCountsNeverWrapAround() {
    LocalDateTime time = LocalDateTime.of(2020, 1, 31, 1, 2);
    for (String name : Functions.names()) {
      for (long count : new long[] {Long.MIN_VALUE, Long.MAX_VALUE, 1L << 62}) {
        if (name.startsWith("$DATE_ADD_")) {
          assertEquals(SqlState.DATETIME_OVERFLOW, call(name, time, count), name);
          assertEquals(SqlState.DATETIME_OVERFLOW, call(name, NOW, count), name);
        }
        assertEquals(SqlState.DATETIME_OVERFLOW, call("$DATE_ADD_WEEK", time.toLocalDate(), count));
        assertEquals(SqlState.DATETIME_OVERFLOW, call("$DATE_ADD_DAY", time.toLocalDate(), count));
      }
    }
  }

  @Test
  void zonesAgreeWithJavaTimeAroundTheirChanges() {
    for (String name :
        List.of("America/Los_Angeles", "Australia/Lord_Howe", "Pacific/Apia", "Europe/London")) {
      ZoneId zone = ZoneId.of(name);
      useZone(zone);
      for (int i = 0; i < 1500; i++) {
        ZoneOffsetTransition change =
            zone.getRules()
                .previousTransition(
                    Instant.ofEpochSecond(random.nextInt(1_000_000_000, 2_000_000_000)));
        Instant instant =
            change
                .getInstant()
                .plus(random.nextInt(-8, 9) * 900_000_000L - random.nextInt(2), ChronoUnit.MICROS);
        LocalDateTime wall = LocalDateTime.ofInstant(instant, change.getOffsetBefore());
        assertEquals(LocalDateTime.ofInstant(instant, zone), cast(instant, Type.DATETIME));
        assertEquals(ZonedDateTime.of(wall, zone).toInstant(), cast(wall, Type.TIMESTAMP));
        assertEquals(instant, cast(cast(instant, Type.STRING), Type.TIMESTAMP));
      }
    }
    useZone(ZoneId.of("America/Los_Angeles"));
    assertEquals(LocalDate.of(2024, 2, 29), call("CURRENT_DATE"));
    assertEquals("2024-02-29 18:03:04.000005-08", cast(NOW, Type.STRING));
    assertEquals(Instant.parse("2024-02-01T08:00:00Z"), call("$DATE_TRUNC_MONTH", NOW));
  }

  @Test
  void textRoundTrips() {
    for (int i = 0; i < 3000; i++) {
      LocalDateTime time = randomDatetime();
      assertEquals(time.toLocalDate().toString(), cast(time.toLocalDate(), Type.STRING));
      for (Object value : List.of(time, time.toLocalDate(), time.toLocalTime())) {
        Type type = expr(value).type();
        assertEquals(value, cast(cast(value, Type.STRING), type));
        assertEquals(cast(value, Type.STRING), ValueText.format(type, value, ZoneOffset.UTC));
      }
    }
  }

  @Test
  void timestampsHaveManySpellings() {
    for (String text :
        List.of(
            "2020-01-02 03:04:00",
            " 2020-1-2T3:4:0Z ",
            "2020-01-02 03:03:60",
            "2020-01-02 08:34:00+05:30",
            "2020-01-02 08:34:00.0 +0530",
            "2020-01-01 19:04:00-8",
            "2020-01-02 03:04:00 UTC",
            "2020-01-02 04:04:00 Europe/Paris",
            "2020-01-02-03:04")) {
      assertEquals(Instant.parse("2020-01-02T03:04:00Z"), cast(text, Type.TIMESTAMP), text);
    }
    for (String text :
        List.of(
            "",
            "2020",
            "2021-02-29",
            "2020-13-01",
            "0000-12-31",
            "10000-01-01",
            "2020-01-02 24:00:00",
            "2020-01-02 03:04:05.",
            "2020-01-02 03:04:05.1234567",
            "2020-01-02 03:04:05+15",
            "2020-01-02 03:04:05 Nowhere/Land",
            "2020-01-02x",
            "20-01-02")) {
      for (Type type : List.of(Type.DATE, Type.TIME, Type.DATETIME, Type.TIMESTAMP)) {
        assertEquals(SqlState.BAD_DATETIME, cast(text, type), text);
      }
    }
  }

  /** Often near the turn of a year, and sometimes in the first or last year. */
  private LocalDateTime randomDatetime() {
    int year = random.nextInt(10) == 0 ? 1 + 9998 * random.nextInt(2) : random.nextInt(1, 10_000);
    int day =
        random.nextBoolean() ? random.nextInt(365) : Math.floorMod(random.nextInt(-7, 7), 365);
    long unit = List.of(1L, Civil.MILLISECOND, Civil.SECOND).get(random.nextInt(3));
    return LocalDate.ofYearDay(year, day + 1)
        .atTime(LocalTime.ofNanoOfDay(random.nextLong(Civil.DAY / unit) * unit * 1000));
  }

  private static LocalDate sunday(LocalDate date) {
    return date.with(TemporalAdjusters.previousOrSame(DayOfWeek.SUNDAY));
  }

  private static Object inRange(Temporal value) {
    int year = LocalDate.from(value).getYear();
    return year >= 1 && year <= 9999 ? value : SqlState.DATETIME_OVERFLOW;
  }
}
