package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Ascii;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.text.TimeParser;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Reads a date, a time of day or both as people write them: in numbers of any order, with English
 * names of months and days, on a 12-hour clock, and with or without a zone. One thread's.
 */
final class WrittenTime {
  static final long INVALID = TimeParser.INVALID;

  private static final int LONGEST = 80;
  private static final int FRACTION_DIGITS = 6;

  /** As in POSIX, a year of two digits below this is in the 2000s. */
  private static final int PIVOT_YEAR = 69;

  private static final List<String> MONTHS = names(Month.values());
  private static final List<String> WEEKDAYS = names(DayOfWeek.values());

  boolean hasDate;
  boolean hasTime;
  boolean hasZone;

  /** The date is three numbers, and the year does not show which is which. */
  boolean needsOrder;

  boolean shortYear;
  boolean dotted;

  /** The seconds have digits beyond the microseconds, which are dropped. */
  boolean tooFine;

  private final TimeParser zones = new TimeParser();
  private boolean dashed;
  private int first;
  private int second;
  private int third;
  private long time;
  private long at;
  private long end;
  private int digits;

  private static List<String> names(Enum<?>[] constants) {
    return Arrays.stream(constants).map(c -> c.name().toLowerCase(Locale.ROOT)).toList();
  }

  /** Whether text with no space around it has the form of a date or time. */
  boolean read(long data, int length) {
    hasDate = hasTime = hasZone = needsOrder = shortYear = dotted = dashed = tooFine = false;
    time = 0;
    at = data;
    end = data + length;
    if (length > LONGEST) {
      return false;
    }
    if (number(2) >= 0 && take(':')) {
      at = data;
      return clock() && at == end;
    }
    at = data;
    hasDate = date();
    if (!hasDate || at == end) {
      return hasDate;
    }
    boolean apart = take('T') || take('t') || skip(", ");
    if (!apart || !clock()) {
      return false;
    }
    hasZone = at < end;
    return true;
  }

  /** The microseconds on the wall clock, or in UTC if there is a zone; or {@link #INVALID}. */
  long value(DateOrder order) {
    if (!hasDate) {
      return time % Civil.DAY;
    }
    boolean yearFirst = !needsOrder || order == DateOrder.YMD;
    if (needsOrder && yearFirst && !shortYear) {
      return INVALID;
    }
    int year = yearFirst ? first : third;
    int month = !yearFirst && order == DateOrder.MDY ? first : second;
    int day = yearFirst ? third : order == DateOrder.MDY ? second : first;
    year += !shortYear ? 0 : year < PIVOT_YEAR ? 2000 : 1900;
    if (!Civil.isDate(year, month, day)) {
      return INVALID;
    }
    long wall = Civil.date(year, month, day) * Civil.DAY + time;
    return hasZone ? zones.inZone(wall, at, end) : wall <= Civil.MAX_MICROS ? wall : INVALID;
  }

  /** Whether anybody would write this date in an order, without having been asked to. */
  boolean isUsual(DateOrder order) {
    return !needsOrder || order != DateOrder.YMD || dashed;
  }

  private boolean date() {
    if (name(WEEKDAYS) >= 0 && !skip(", ")) {
      return false;
    }
    int month = name(MONTHS);
    if (month >= 0) {
      second = month + 1;
      third = skip(" -/") ? day() : -1;
      return third >= 0 && skip(", -/") && year();
    }
    long start = at;
    first = number(4);
    int firstDigits = digits;
    if (first < 0 || firstDigits == 3 || at == end) {
      return false;
    }
    char separator = (char) OffHeap.getByte(at);
    if ("-/.".indexOf(separator) >= 0 && at + 1 < end && Ascii.digit(at + 1) <= 9) {
      at++;
      return numbers(separator, firstDigits);
    }
    if (firstDigits <= 2) {
      at = start;
      third = day();
    }
    skip(" -/.");
    second = name(MONTHS) + 1;
    if (second == 0) {
      return false;
    }
    skip(", -/");
    if (firstDigits == 4) {
      third = day();
      return third >= 0;
    }
    return year();
  }

  private boolean numbers(char separator, int firstDigits) {
    second = number(2);
    int secondDigits = digits;
    third = take(separator) ? number(firstDigits == 4 ? 2 : 4) : -1;
    needsOrder = firstDigits < 4;
    shortYear = needsOrder && digits == 2;
    dotted = separator == '.';
    dashed = separator == '-';
    // 1.2.10 is a version, and 3-1-12 a score.
    boolean padded = separator == '/' || firstDigits + secondDigits == 4;
    return third >= 0 && (!needsOrder || digits == 4 || (shortYear && padded));
  }

  private int day() {
    int day = number(2);
    if (end - at >= 2) {
      for (String ending : List.of("st", "nd", "rd", "th")) {
        if (Ascii.isWord(at, at + 2, ending)) {
          at += 2;
          break;
        }
      }
    }
    return day;
  }

  private boolean year() {
    first = number(4);
    shortYear = digits == 2;
    return shortYear || digits == 4;
  }

  private boolean clock() {
    int hour = number(2);
    int minute = take(':') ? number(2) : -1;
    boolean padded = digits == 2;
    int seconds = 0;
    long micros = 0;
    if (take(':')) {
      seconds = number(2);
      padded = hasDate || (padded && digits == 2);
      micros = take('.') || take(',') ? fraction() : 0;
    }
    long before = at;
    // Recent locale data puts a narrow no-break space before AM and PM.
    at += end - at > 3 && (OffHeap.getInt(at) & 0xFF_FFFF) == 0xAF80E2 ? 3 : 0;
    take(' ');
    boolean afternoon = half("pm") || half("p.m.");
    if (afternoon || half("am") || half("a.m.")) {
      hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (afternoon ? 12 : 0);
    } else {
      at = before;
    }
    hasTime = true;
    time = hour * Civil.HOUR + minute * Civil.MINUTE + seconds * Civil.SECOND + micros;
    return padded
        && (hour | minute | seconds | micros | (23 - hour) | (59 - minute) | (60 - seconds)) >= 0;
  }

  private long fraction() {
    long micros = number(FRACTION_DIGITS) * Tens.power(FRACTION_DIGITS - digits);
    for (; at < end && Ascii.digit(at) <= 9; at++) {
      tooFine |= Ascii.digit(at) != 0;
    }
    return micros;
  }

  private boolean half(String word) {
    long after = at + word.length();
    boolean found =
        after <= end
            && Ascii.isWord(at, after, word)
            && (after == end || OffHeap.getByte(after) == ' ');
    at = found ? after : at;
    return found;
  }

  /** Takes a name, or three or more of its first letters, and returns its index or -1. */
  private int name(List<String> names) {
    long after = at;
    while (after < end && (char) ((OffHeap.getByte(after) | 0x20) - 'a') < 26) {
      after++;
    }
    int length = (int) (after - at);
    for (int i = 0; length >= 3 && i < names.size(); i++) {
      String name = names.get(i);
      int same = 0;
      while (same < Math.min(length, name.length())
          && (OffHeap.getByte(at + same) | 0x20) == name.charAt(same)) {
        same++;
      }
      if (same == length) {
        at = after;
        take('.');
        return i;
      }
    }
    return -1;
  }

  /** Reads up to {@code most} digits, or returns -1 if there is none. */
  private int number(int most) {
    int value = 0;
    for (digits = 0; digits < most && at < end && Ascii.digit(at) <= 9; digits++) {
      value = value * 10 + Ascii.digit(at++);
    }
    return digits == 0 ? -1 : value;
  }

  private boolean skip(String characters) {
    long before = at;
    while (at < end && characters.indexOf(OffHeap.getByte(at)) >= 0) {
      at++;
    }
    return at > before;
  }

  private boolean take(char expected) {
    boolean found = at < end && OffHeap.getByte(at) == expected;
    at += found ? 1 : 0;
    return found;
  }
}
