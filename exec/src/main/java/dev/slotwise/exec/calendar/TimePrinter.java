package dev.slotwise.exec.calendar;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Kind;
import java.util.List;
import java.util.Locale;

/** Prints a date or time by a format. */
public final class TimePrinter {
  private static final int MICRO_DIGITS = 6;

  private TimePrinter() {}

  /** Both {@code wall} and its {@code offset} from UTC are in microseconds. */
  public static StringBuilder print(TimeFormat format, Kind kind, long wall, long offset) {
    StringBuilder out = new StringBuilder();
    long minutes = Math.abs(offset) / Civil.MINUTE;
    char sign = offset < 0 ? '-' : '+';
    for (Element element : format.elements) {
      if (!element.suits(kind)) {
        if (format.ofCast) {
          throw new QueryException(
              SqlState.BAD_ARGUMENT, "A " + kind + " has no " + element.text());
        }
        out.append(element.text());
        continue;
      }
      switch (element.part()) {
        case TEXT -> out.append(element.text());
        case FRACTION, POINT_FRACTION -> fraction(out, element, Civil.timeOf(wall) % Civil.SECOND);
        case EPOCH_SECOND -> out.append(Math.floorDiv(wall - offset, Civil.SECOND));
        case OFFSET_HOUR -> pad(out.append(sign), minutes / 60, 2, '0');
        case OFFSET_MINUTE -> pad(out, minutes % 60, 2, '0');
        case OFFSET -> {
          pad(out.append(sign), minutes / 60, 2, '0');
          pad(out.append(element.style() == ':' ? ":" : ""), minutes % 60, 2, '0');
        }
        case ZONE -> {
          out.append("UTC");
          if (minutes % 60 != 0) {
            pad(out.append(sign), minutes / 60 * 100 + minutes % 60, 4, '0');
          } else if (minutes != 0) {
            out.append(sign).append(minutes / 60);
          }
        }
        default -> field(out, element, number(element, Civil.dateOf(wall), Civil.timeOf(wall)));
      }
    }
    return out;
  }

  private static void field(StringBuilder out, Element element, long number) {
    List<String> names = element.names();
    if (names.isEmpty()) {
      pad(out, number, element.style() == '-' ? 0 : element.width(), element.style());
      return;
    }
    String name = names.get((int) number - element.part().least);
    name = element.width() == 0 ? name : name.substring(0, element.width());
    out.append(
        element.style() == 'U'
            ? name.toUpperCase(Locale.ROOT)
            : element.style() == 'l' ? name.toLowerCase(Locale.ROOT) : name);
  }

  private static long number(Element element, long date, long time) {
    return switch (element.part()) {
      case YEAR -> Civil.year(date);
      case YEAR_DIGITS, SHORT_YEAR, NEAREST_YEAR -> Civil.year(date) % Tens.power(element.width());
      case THOUSANDS -> Civil.year(date) / 1000;
      case CENTURY -> Civil.year(date) / 100;
      case ISO_YEAR -> isoYear(date);
      case SHORT_ISO_YEAR -> isoYear(date) % 100;
      case QUARTER -> (Civil.month(date) + 2) / 3;
      case MONTH, MONTH_NAME -> Civil.month(date);
      case DAY -> Civil.day(date);
      case DAY_OF_YEAR -> daysIntoYear(date) + 1;
      case ISO_DAY_OF_YEAR -> date - isoYearStart(isoYear(date)) + 1;
      case WEEKDAY, WEEKDAY_NAME -> Civil.weekday(date);
      case ISO_WEEKDAY -> Civil.weekday(date - 1) + 1;
      case DAY_OF_WEEK -> Civil.weekday(date) + 1;
      case SUNDAY_WEEK -> (daysIntoYear(date) + 7 - Civil.weekday(date)) / 7;
      case MONDAY_WEEK -> (daysIntoYear(date) + 7 - Civil.weekday(date - 1)) / 7;
      case ISO_WEEK -> (date - isoYearStart(isoYear(date))) / 7 + 1;
      case HOUR -> time / Civil.HOUR;
      case HOUR_OF_12 -> (time / Civil.HOUR + 11) % 12 + 1;
      case MERIDIAN -> time / Civil.HOUR / 12;
      case MINUTE -> time / Civil.MINUTE % 60;
      case SECOND -> time / Civil.SECOND % 60;
      default -> time / Civil.SECOND;
    };
  }

  private static int isoYear(long date) {
    return Civil.year(date - Civil.weekday(date - 1) + 3);
  }

  static long isoYearStart(int year) {
    long fourth = Civil.date(year, 1, 4);
    return fourth - Civil.weekday(fourth - 1);
  }

  private static long daysIntoYear(long date) {
    return date - Civil.date(Civil.year(date), 1, 1);
  }

  private static void fraction(StringBuilder out, Element element, long micros) {
    String digits = Long.toString(Civil.SECOND + micros).substring(1);
    int width = element.width();
    if (width == 0) {
      for (width = MICRO_DIGITS; width > 0 && digits.charAt(width - 1) == '0'; ) {
        width--;
      }
    }
    out.append(width > 0 && element.part() == Element.Part.POINT_FRACTION ? "." : "")
        .append(digits, 0, Math.min(width, MICRO_DIGITS))
        .append("0".repeat(Math.max(0, width - MICRO_DIGITS)));
  }

  private static void pad(StringBuilder out, long number, int width, char filler) {
    String digits = Long.toString(number);
    for (int i = digits.length(); i < width; i++) {
      out.append(filler);
    }
    out.append(digits);
  }
}
