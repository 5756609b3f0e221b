package dev.slotwise.exec.calendar;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A time zone that a query names: a region such as {@code Europe/Paris}, or an offset. */
public record Zone(ZoneId id) {
  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC)?([+-])([0-9]{1,2})(?::([0-9]{1,2})|([0-9]{2}))?");
  private static final int MOST_MINUTES = 14 * 60;

  public static Zone prepare(long view) {
    return new Zone(parse(Views.toText(view)));
  }

  static ZoneId parse(String name) {
    Matcher offset = OFFSET.matcher(name);
    if (offset.matches()) {
      int minutes =
          Integer.parseInt(
              Objects.toString(offset.group(3), Objects.toString(offset.group(4), "0")));
      int total = 60 * Integer.parseInt(offset.group(2)) + minutes;
      if (minutes < 60 && total <= MOST_MINUTES) {
        return ZoneOffset.ofTotalSeconds((offset.group(1).equals("-") ? -60 : 60) * total);
      }
    } else if (name.equalsIgnoreCase("UTC")) {
      return ZoneOffset.UTC;
    } else {
      try {
        // Java leaves out the three zones of the tz database that never change their offset.
        return ZoneId.of(name, Map.of("EST", "-05:00", "MST", "-07:00", "HST", "-10:00"));
      } catch (DateTimeException e) {
        throw unknown(name);
      }
    }
    throw unknown(name);
  }

  private static QueryException unknown(String name) {
    return new QueryException(
        SqlState.BAD_ARGUMENT,
        "Unknown time zone '"
            + name
            + "'; write a name such as Europe/Paris, or an offset such as +01:00");
  }
}
