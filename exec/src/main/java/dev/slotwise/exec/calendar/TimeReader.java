package dev.slotwise.exec.calendar;

import dev.slotwise.exec.calendar.Element.Part;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Kind;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one text by a format. Where two pieces give the same field, the later one counts. */
public final class TimeReader {
  private static final int ABSENT = -1;
  private static final int EPOCH_DIGITS = 12;

  private final String text;
  private final TimeFormat format;
  private final Kind kind;
  private int at;

  private int year;
  private int month;
  private int day = 1;
  private int century = ABSENT;
  private int shortYear = ABSENT;
  private int isoYear = ABSENT;
  private int weekday = ABSENT;

  /** The last piece that placed the day in its year, and the number that it had. */
  private Part placement = Part.DAY;

  private int place;
  private int hour;
  private boolean twelveHours;
  private boolean afternoon;
  private int minute;
  private int second;
  private long micros;
  private int offsetSign = 1;
  private int offsetMinutes = ABSENT;
  private @Nullable ZoneId zone;
  private @Nullable Long epochSecond;

  /** The year and month of the date {@code base} stand in for those that the text lacks. */
  public TimeReader(TimeFormat format, Kind kind, String text, long base) {
    this.text = text;
    this.format = format;
    this.kind = kind;
    this.year = Civil.year(base);
    this.month = Civil.month(base);
  }

  /** The time on the wall clock, in microseconds. */
  public long read() {
    if (format.ofCast) {
      checkModel();
    }
    skipSpace();
    for (int i = 0; i < format.elements.size(); i++) {
      Element element = format.elements.get(i);
      if (!element.suits(kind)) {
        throw failure("a " + kind + " has no " + element.text());
      }
      read(
          element,
          i + 1 < format.elements.size() && format.elements.get(i + 1).part() != Part.TEXT);
    }
    skipSpace();
    if (at < text.length()) {
      throw failure("there is more from character " + (at + 1));
    }
    if (epochSecond != null) {
      zone = ZoneOffset.UTC;
      return epochSecond * Civil.SECOND;
    }
    int hours = twelveHours ? hour % 12 + (afternoon ? 12 : 0) : hour;
    return date() * Civil.DAY
        + hours * Civil.HOUR
        + minute * Civil.MINUTE
        + second * Civil.SECOND
        + (second == 60 ? 0 : micros);
  }

  /** In the notation of CAST, no two pieces may give the same field. */
  private void checkModel() {
    Set<Part> given = EnumSet.noneOf(Part.class);
    for (Element element : format.elements) {
      List<Part> fields =
          switch (element.part()) {
            case TEXT, THOUSANDS -> List.of();
            case YEAR_DIGITS, NEAREST_YEAR -> List.of(Part.YEAR);
            case MONTH_NAME -> List.of(Part.MONTH);
            case DAY_OF_YEAR -> List.of(Part.MONTH, Part.DAY);
            case HOUR -> List.of(Part.HOUR_OF_12, Part.MERIDIAN);
            case SECOND_OF_DAY -> List.of(Part.HOUR_OF_12, Part.MERIDIAN, Part.MINUTE, Part.SECOND);
            default -> List.of(element.part());
          };
      if (!Collections.disjoint(given, fields)) {
        throw failure(element.text() + " conflicts with an earlier part of the format");
      }
      given.addAll(fields);
    }
    if (given.contains(Part.MERIDIAN) && !given.contains(Part.HOUR_OF_12)) {
      throw failure("AM or PM needs HH or HH12");
    }
  }

  /** The zone or offset that the text had, once it is read. */
  public @Nullable ZoneId zone() {
    return zone != null || offsetMinutes == ABSENT
        ? zone
        : ZoneOffset.ofTotalSeconds(offsetSign * offsetMinutes * 60);
  }

  private void read(Element element, boolean crowded) {
    Part part = element.part();
    switch (part) {
      case TEXT -> literal(element.text());
      case FRACTION -> fraction(element.width());
      case POINT_FRACTION -> {
        if (take('.')) {
          fraction(element.width() == 0 ? Integer.MAX_VALUE : element.width());
        }
      }
      case EPOCH_SECOND -> epochSecond = (take('-') ? -1 : 1) * digits(EPOCH_DIGITS);
      case ZONE -> zoneName();
      case OFFSET -> offset();
      case OFFSET_HOUR -> {
        offsetSign = !take('+') && take('-') ? -1 : 1;
        offsetMinutes = Math.max(0, offsetMinutes) % 60 + 60 * number(part, 2);
      }
      case YEAR, ISO_YEAR -> set(element, number(part, crowded || element.width() > 0 ? 4 : 5));
      case THOUSANDS -> set(element, number(part, 2));
      case MONTH_NAME, WEEKDAY_NAME, MERIDIAN -> set(element, name(element));
      default -> {
        if (element.style() == ' ') {
          skipSpace();
        }
        set(element, number(part, element.width()));
      }
    }
  }

  private void set(Element element, int value) {
    switch (element.part()) {
      case YEAR -> {
        year = value;
        century = ABSENT;
        shortYear = ABSENT;
        isoYear = ABSENT;
      }
      case YEAR_DIGITS -> year += value - year % (int) Tens.power(element.width());
      case NEAREST_YEAR -> year += value - year % 100 + 100 * (year % 100 / 50 - value / 50);
      case SHORT_YEAR -> shortYear = value;
      case THOUSANDS -> year = 1000 * value;
      case CENTURY -> century = value;
      case ISO_YEAR -> isoYear = value;
      case SHORT_ISO_YEAR -> isoYear = fullYear(value);
      case QUARTER, MONTH, MONTH_NAME -> {
        month = element.part() == Part.QUARTER ? 3 * value - 2 : value;
        placement = Part.DAY;
      }
      case DAY -> {
        day = value;
        placement = Part.DAY;
      }
      case WEEKDAY, WEEKDAY_NAME, ISO_WEEKDAY -> weekday = value % 7;
      case DAY_OF_WEEK -> weekday = value - 1;
      case HOUR, HOUR_OF_12 -> {
        hour = value;
        twelveHours = element.part() == Part.HOUR_OF_12;
      }
      case MERIDIAN -> afternoon = value == 1;
      case MINUTE -> minute = value;
      case SECOND -> second = value;
      case SECOND_OF_DAY -> {
        hour = value / 3600;
        minute = value / 60 % 60;
        second = value % 60;
      }
      case OFFSET_MINUTE -> offsetMinutes = Math.max(0, offsetMinutes) / 60 * 60 + value;
      default -> {
        placement = element.part();
        place = value;
      }
    }
  }

  private long date() {
    if (century != ABSENT) {
      year = century * 100 + Math.max(0, shortYear);
    } else if (shortYear != ABSENT) {
      year = fullYear(shortYear);
    }
    if (placement == Part.ISO_WEEK
        || placement == Part.ISO_DAY_OF_YEAR
        || (isoYear != ABSENT && month == 1 && day == 1 && placement == Part.DAY)) {
      int named = isoYear == ABSENT ? year : isoYear;
      long date =
          TimePrinter.isoYearStart(named)
              + (placement == Part.ISO_DAY_OF_YEAR
                  ? place - 1
                  : 7L * Math.max(0, place - 1) + daysFrom(1));
      return existing(date, date < TimePrinter.isoYearStart(named + 1));
    }
    year = isoYear == ABSENT ? year : isoYear;
    long first = Civil.date(year, 1, 1);
    if (placement == Part.DAY) {
      return existing(Civil.date(year, month, day), day <= Civil.daysInMonth(year, month));
    }
    int start = placement == Part.MONDAY_WEEK ? 1 : 0;
    long date =
        placement == Part.DAY_OF_YEAR
            ? first + place - 1
            : first
                + Math.floorMod(start - Civil.weekday(first), 7)
                + 7L * (place - 1)
                + daysFrom(start);
    return existing(date, Civil.year(date) <= year);
  }

  private int daysFrom(int startOfWeek) {
    return weekday == ABSENT ? 0 : Math.floorMod(weekday - startOfWeek, 7);
  }

  private long existing(long date, boolean exists) {
    if (!exists) {
      throw failure("there is no such day");
    }
    return date;
  }

  private static int fullYear(int twoDigits) {
    return twoDigits + (twoDigits < 69 ? 2000 : 1900);
  }

  /** White space in a format matches any amount of it, even none. */
  private void literal(String wanted) {
    for (int i = 0; i < wanted.length(); i++) {
      if (Character.isWhitespace(wanted.charAt(i))) {
        skipSpace();
      } else if (!take(wanted.charAt(i))) {
        throw expected("'" + wanted.substring(i).strip() + "'");
      }
    }
  }

  private int name(Element element) {
    List<String> names = element.names();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      for (int length :
          new int[] {name.length(), element.part() == Part.MERIDIAN ? name.length() : 3}) {
        if (text.regionMatches(true, at, name, 0, length)) {
          at += length;
          return element.part().least + i;
        }
      }
    }
    throw expected("a word such as " + names.get(0));
  }

  private void fraction(int most) {
    int start = at;
    micros = digits(Math.min(most, 6)) * Tens.power(6 - (at - start));
    while (at - start < most && atDigit()) {
      at++;
    }
  }

  private void offset() {
    offsetMinutes = 0;
    if (take('Z') || take('z')) {
      return;
    }
    offsetSign = take('-') ? -1 : 1;
    if (offsetSign > 0 && !take('+')) {
      throw expected("an offset such as +01:00");
    }
    offsetMinutes = 60 * number(Part.OFFSET_HOUR, 2);
    offsetMinutes += take(':') || atDigit() ? number(Part.OFFSET_MINUTE, 2) : 0;
  }

  private void zoneName() {
    int start = at;
    while (at < text.length() && !Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    zone = Zone.parse(text.substring(start, at));
  }

  private int number(Part part, int most) {
    int start = at;
    long value = digits(most);
    if (value < part.least || value > part.most) {
      at = start;
      throw expected("a number from " + part.least + " to " + part.most);
    }
    return (int) value;
  }

  private long digits(int most) {
    if (!atDigit()) {
      throw expected("a digit");
    }
    long value = 0;
    for (int i = 0; i < most && atDigit(); i++) {
      value = value * 10 + text.charAt(at++) - '0';
    }
    return value;
  }

  private boolean atDigit() {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private boolean take(char wanted) {
    boolean found = at < text.length() && text.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  private QueryException expected(String what) {
    return failure("expected " + what + " at character " + (at + 1));
  }

  private QueryException failure(String why) {
    String shown = text.length() > 80 ? text.substring(0, 80) + "..." : text;
    return new QueryException(
        SqlState.BAD_DATETIME,
        "Cannot read '" + shown + "' as a " + kind + " in this format: " + why);
  }
}
