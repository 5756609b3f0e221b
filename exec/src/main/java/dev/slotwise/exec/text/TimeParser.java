package dev.slotwise.exec.text;

import dev.slotwise.exec.memory.OffHeap;
import java.time.DateTimeException;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Parses dates and times from raw bytes into their stored forms. Each method returns {@link
 * #INVALID} unless the whole text, apart from white space around it, is such a value within the
 * years 1 to 9999. One thread's.
 */
public final class TimeParser {
  public static final long INVALID = Long.MIN_VALUE;

  private static final int MAX_OFFSET_HOURS = 14;
  private static final int FRACTION_DIGITS = 6;

  private long at;
  private long end;
  private boolean hadZone;
  private String zoneName = "";
  private @Nullable WallClock namedZone;

  /** Accepts {@code YYYY-[M]M-[D]D}. */
  public long parseDate(long data, int length) {
    start(data, length);
    long date = date();
    return at == end && date >= Civil.MIN_DATE && date <= Civil.MAX_DATE ? date : INVALID;
  }

  /** Accepts {@code [H]H:[M]M:[S]S[.F]}, with up to six digits of fraction. */
  public long parseTime(long data, int length) {
    start(data, length);
    long time = time(false);
    return at == end && time != INVALID ? time % Civil.DAY : INVALID;
  }

  /** Accepts a date, and optionally a space or {@code T} and a time. */
  public long parseDatetime(long data, int length) {
    start(data, length);
    long datetime = datetime(false);
    return at == end ? inRange(datetime) : INVALID;
  }

  /**
   * Accepts a date and time, and optionally {@code Z}, an offset, or a space and a zone's name.
   *
   * @param clock the zone of a text that names none
   */
  public long parseTimestamp(long data, int length, WallClock clock) {
    start(data, length);
    long wall = datetime(true);
    if (wall == INVALID) {
      return INVALID;
    }
    hadZone = at < end;
    return inRange(hadZone ? inWrittenZone(wall) : clock.toInstant(wall));
  }

  /** The instant of a time on the wall clock, in the zone whose text followed it. */
  public long inZone(long wall, long zone, long zoneEnd) {
    at = zone;
    end = zoneEnd;
    return inRange(inWrittenZone(wall));
  }

  /** Whether the timestamp just parsed had an offset or a zone. */
  public boolean hadZone() {
    return hadZone;
  }

  private void start(long data, int length) {
    at = Ascii.skipSpace(data, data + length);
    end = Ascii.trimSpace(at, data + length);
  }

  private long date() {
    int year = number(4, 5);
    int month = take('-') ? number(1, 2) : -1;
    int day = take('-') ? number(1, 2) : -1;
    // The years 0 and 10000 can hold the first and last timestamps, in some zones.
    boolean valid = year >= 0 && year <= 10_000 && Civil.isDate(year % 400 + 400, month, day);
    return valid ? Civil.date(year, month, day) : INVALID;
  }

  private long time(boolean timestamp) {
    int hour = number(1, 2);
    int minute = take(':') ? number(1, 2) : -1;
    int second = take(':') ? number(1, 2) : -1;
    long fraction = 0;
    if (take('.')) {
      long start = at;
      fraction = number(1, FRACTION_DIGITS) * Tens.power(FRACTION_DIGITS - (int) (at - start));
    }
    if ((hour | minute | second | fraction) < 0 || hour > 23 || minute > 59 || second > 60) {
      return INVALID;
    }
    // A leap second is the first of the next minute. Only a TIMESTAMP keeps its fraction.
    long micros = second * Civil.SECOND + (second == 60 && !timestamp ? 0 : fraction);
    return hour * Civil.HOUR + minute * Civil.MINUTE + micros;
  }

  private long datetime(boolean timestamp) {
    long date = date();
    long time = 0;
    if (at + 1 < end && Ascii.digit(at + 1) <= 9 && (take(' ') || take('T') || take('t'))) {
      time = time(timestamp);
    }
    return date == INVALID || time == INVALID ? INVALID : date * Civil.DAY + time;
  }

  private long inWrittenZone(long wall) {
    boolean spaced = take(' ');
    if (Ascii.isWord(at, end, "z") || (spaced && Ascii.isWord(at, end, "utc"))) {
      return wall;
    }
    if (spaced && end - at > 3 && Ascii.isWord(at, at + 3, "utc")) {
      at += 3;
    }
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    if (sign == 0) {
      return spaced ? inNamedZone(wall) : INVALID;
    }
    int hours = number(1, 2);
    int minutes = at == end ? 0 : number(take(':') ? 1 : 2, 2);
    if (at != end || (hours | minutes) < 0 || minutes > 59) {
      return INVALID;
    }
    long offset = hours * Civil.HOUR + minutes * Civil.MINUTE;
    return offset > MAX_OFFSET_HOURS * Civil.HOUR ? INVALID : wall - sign * offset;
  }

  private long inNamedZone(long wall) {
    String name = Ascii.text(at, end);
    if (namedZone == null || !name.equals(zoneName)) {
      try {
        namedZone = new WallClock(ZoneId.of(name));
        zoneName = name;
      } catch (DateTimeException e) {
        return INVALID;
      }
    }
    return namedZone.toInstant(wall);
  }

  /** Reads digits, or returns -1 if there are too few. */
  private int number(int fewest, int most) {
    int value = 0;
    int count = 0;
    for (; count < most && at < end && Ascii.digit(at) <= 9; count++) {
      value = value * 10 + Ascii.digit(at++);
    }
    return count < fewest ? -1 : value;
  }

  private boolean take(char expected) {
    boolean found = at < end && OffHeap.getByte(at) == expected;
    at += found ? 1 : 0;
    return found;
  }

  private static long inRange(long micros) {
    return micros >= Civil.MIN_MICROS && micros <= Civil.MAX_MICROS ? micros : INVALID;
  }
}
