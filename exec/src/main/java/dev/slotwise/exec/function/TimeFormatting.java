package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.calendar.TimePrinter;
import dev.slotwise.exec.calendar.TimeReader;
import dev.slotwise.exec.calendar.Zone;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.WallClock;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.time.ZoneId;

/** FORMAT_DATE, PARSE_DATE and their kin, and CAST with the FORMAT of a date or time. */
public final class TimeFormatting {
  private static final String READ = "the value that was read";

  private TimeFormatting() {}

  @SqlFunction(
      value = {"FORMAT_DATE(STRING, DATE) -> STRING"},
      fails = true,
      doc = "The date as text, in a format such as `%Y-%m-%d`.")
  public static long formatDate(FunctionContext context, TimeFormat format, long date) {
    return print(context, format, Kind.DATE, date * Civil.DAY, 0);
  }

  @SqlFunction(
      value = "FORMAT_TIME(STRING, TIME) -> STRING",
      fails = true,
      doc = "The time as text, in a format such as `%H:%M`.")
  public static long formatTime(FunctionContext context, TimeFormat format, long time) {
    return print(context, format, Kind.TIME, time, 0);
  }

  @SqlFunction(
      value = "FORMAT_DATETIME(STRING, DATETIME) -> STRING",
      fails = true,
      doc = "The date and time as text, in a format.")
  public static long formatDatetime(FunctionContext context, TimeFormat format, long datetime) {
    return print(context, format, Kind.DATETIME, datetime, 0);
  }

  @SqlFunction(value = "FORMAT_DATE(STRING, DATETIME) -> STRING", fails = true)
  public static long formatDateOfDatetime(
      FunctionContext context, TimeFormat format, long datetime) {
    return formatDatetime(context, format, datetime);
  }

  @SqlFunction(
      value = "FORMAT_TIMESTAMP(STRING, TIMESTAMP) -> STRING",
      fails = true,
      volatility = Volatility.STABLE,
      doc = "The instant as text, in a format and perhaps a time zone.")
  public static long formatTimestamp(FunctionContext context, TimeFormat format, long instant) {
    return print(context, format, instant, context.clock());
  }

  @SqlFunction(
      value = {
        "FORMAT_DATE(STRING, TIMESTAMP) -> STRING",
        "FORMAT_DATETIME(STRING, TIMESTAMP) -> STRING"
      },
      fails = true,
      volatility = Volatility.STABLE)
  public static long formatDateOfTimestamp(
      FunctionContext context, TimeFormat format, long instant) {
    return formatTimestamp(context, format, instant);
  }

  @SqlFunction(value = "FORMAT_TIMESTAMP(STRING, TIMESTAMP, STRING) -> STRING", fails = true)
  public static long formatTimestamp(
      FunctionContext context, TimeFormat format, long instant, Zone zone) {
    return print(context, format, instant, context.clock(zone.id()));
  }

  @SqlFunction(
      value = "PARSE_DATE(STRING, STRING) -> DATE",
      fails = true,
      doc =
          "The date that a text has in a format, which comes first. Missing fields are those of 1970-01-01.")
  public static long parseDate(TimeFormat format, long view) {
    return date(format, view, 0);
  }

  @SqlFunction(
      value = "PARSE_TIME(STRING, STRING) -> TIME",
      fails = true,
      doc = "The time that a text has in a format.")
  public static long parseTime(TimeFormat format, long view) {
    return Math.floorMod(
        new TimeReader(format, Kind.TIME, Views.toText(view), 0).read(), Civil.DAY);
  }

  @SqlFunction(
      value = "PARSE_DATETIME(STRING, STRING) -> DATETIME",
      fails = true,
      doc = "The date and time that a text has in a format.")
  public static long parseDatetime(TimeFormat format, long view) {
    return datetime(format, view, 0);
  }

  @SqlFunction(
      value = "PARSE_TIMESTAMP(STRING, STRING) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE,
      doc = "The instant that a text has in a format, and in the given time zone if it names none.")
  public static long parseTimestamp(FunctionContext context, TimeFormat format, long view) {
    return timestamp(context, format, view, 0, context.zone());
  }

  @SqlFunction(value = "PARSE_TIMESTAMP(STRING, STRING, STRING) -> TIMESTAMP", fails = true)
  public static long parseTimestamp(
      FunctionContext context, TimeFormat format, long view, Zone zone) {
    return timestamp(context, format, view, 0, zone.id());
  }

  @SqlFunction(value = "$CAST_FORMAT(DATE, STRING) -> STRING", fails = true)
  public static long castDate(FunctionContext context, long date, TimeFormat.OfCast format) {
    return formatDate(context, format, date);
  }

  @SqlFunction(value = "$CAST_FORMAT(TIME, STRING) -> STRING", fails = true)
  public static long castTime(FunctionContext context, long time, TimeFormat.OfCast format) {
    return formatTime(context, format, time);
  }

  @SqlFunction(value = "$CAST_FORMAT(DATETIME, STRING) -> STRING", fails = true)
  public static long castDatetime(
      FunctionContext context, long datetime, TimeFormat.OfCast format) {
    return formatDatetime(context, format, datetime);
  }

  @SqlFunction(
      value = "$CAST_FORMAT(TIMESTAMP, STRING) -> STRING",
      fails = true,
      volatility = Volatility.STABLE)
  public static long castTimestamp(
      FunctionContext context, long instant, TimeFormat.OfCast format) {
    return formatTimestamp(context, format, instant);
  }

  @SqlFunction(value = "$CAST_FORMAT(TIMESTAMP, STRING, STRING) -> STRING", fails = true)
  public static long castTimestamp(
      FunctionContext context, long instant, TimeFormat.OfCast format, Zone zone) {
    return formatTimestamp(context, format, instant, zone);
  }

  @SqlFunction(
      value = "$CAST_FORMAT(STRING, STRING) -> DATE",
      fails = true,
      volatility = Volatility.STABLE)
  public static long castToDate(FunctionContext context, long view, TimeFormat.OfCast format) {
    return date(format, view, TimeConstruction.currentDate(context));
  }

  @SqlFunction(value = "$CAST_FORMAT(STRING, STRING) -> TIME", fails = true)
  public static long castToTime(long view, TimeFormat.OfCast format) {
    return parseTime(format, view);
  }

  @SqlFunction(
      value = "$CAST_FORMAT(STRING, STRING) -> DATETIME",
      fails = true,
      volatility = Volatility.STABLE)
  public static long castToDatetime(FunctionContext context, long view, TimeFormat.OfCast format) {
    return datetime(format, view, TimeConstruction.currentDate(context));
  }

  @SqlFunction(
      value = "$CAST_FORMAT(STRING, STRING) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long castToTimestamp(FunctionContext context, long view, TimeFormat.OfCast format) {
    return castToTimestamp(context, view, format, new Zone(context.zone()));
  }

  @SqlFunction(
      value = "$CAST_FORMAT(STRING, STRING, STRING) -> TIMESTAMP",
      fails = true,
      volatility = Volatility.STABLE)
  public static long castToTimestamp(
      FunctionContext context, long view, TimeFormat.OfCast format, Zone zone) {
    return timestamp(context, format, view, TimeConstruction.currentDate(context), zone.id());
  }

  private static long print(
      FunctionContext context, TimeFormat format, long instant, WallClock clock) {
    // An offset is printed in minutes, so the clock drops the seconds that old zones have.
    long offset = clock.offset(instant) / Civil.MINUTE * Civil.MINUTE;
    return print(context, format, Kind.TIMESTAMP, instant + offset, offset);
  }

  private static long print(
      FunctionContext context, TimeFormat format, Kind kind, long wall, long offset) {
    return Texts.write(context, "FORMAT_" + kind, TimePrinter.print(format, kind, wall, offset));
  }

  private static long date(TimeFormat format, long view, long base) {
    return Calendar.checkDate(
        Math.floorDiv(
            new TimeReader(format, Kind.DATE, Views.toText(view), base).read(), Civil.DAY),
        READ);
  }

  private static long datetime(TimeFormat format, long view, long base) {
    return Calendar.checkMicros(
        Type.DATETIME,
        new TimeReader(format, Kind.DATETIME, Views.toText(view), base).read(),
        READ);
  }

  private static long timestamp(
      FunctionContext context, TimeFormat format, long view, long base, ZoneId otherwise) {
    TimeReader reader = new TimeReader(format, Kind.TIMESTAMP, Views.toText(view), base);
    long wall = reader.read();
    ZoneId zone = reader.zone();
    return Calendar.checkMicros(
        Type.TIMESTAMP, context.clock(zone == null ? otherwise : zone).toInstant(wall), READ);
  }
}
