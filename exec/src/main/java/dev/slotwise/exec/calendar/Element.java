package dev.slotwise.exec.calendar;

import dev.slotwise.exec.type.Kind;
import java.util.List;

/**
 * One piece of a format.
 *
 * @param width the least digits of a number, or the letters of a shortened name; 0 for any
 * @param style for a number, what pads it; for a name, {@code U}pper or {@code l}ower case, or
 *     anything else for a capital
 * @param text what a piece of text is, and how any other piece was written
 */
record Element(Element.Part part, int width, char style, String text) {
  /** Which types have a part. */
  enum Group {
    ANY,
    DATE,
    TIME,
    INSTANT
  }

  /** What a piece stands for, with the range of its number. */
  enum Part {
    TEXT(Group.ANY, 0, 0),
    YEAR(Group.DATE, 0, 10_000),
    /** The last digits of the year. When read, the current year gives the others. */
    YEAR_DIGITS(Group.DATE, 0, 999),
    /** When read, a year from 1969 to 2068. */
    SHORT_YEAR(Group.DATE, 0, 99),
    /** When read, the year with these two digits that is nearest the current one. */
    NEAREST_YEAR(Group.DATE, 0, 99),
    THOUSANDS(Group.DATE, 0, 10),
    CENTURY(Group.DATE, 0, 99),
    ISO_YEAR(Group.DATE, 0, 10_000),
    SHORT_ISO_YEAR(Group.DATE, 0, 99),
    QUARTER(Group.DATE, 1, 4),
    MONTH(Group.DATE, 1, 12),
    MONTH_NAME(Group.DATE, 1, 12),
    DAY(Group.DATE, 1, 31),
    DAY_OF_YEAR(Group.DATE, 1, 366),
    ISO_DAY_OF_YEAR(Group.DATE, 1, 371),
    WEEKDAY(Group.DATE, 0, 6),
    WEEKDAY_NAME(Group.DATE, 0, 6),
    ISO_WEEKDAY(Group.DATE, 1, 7),
    DAY_OF_WEEK(Group.DATE, 1, 7),
    SUNDAY_WEEK(Group.DATE, 0, 53),
    MONDAY_WEEK(Group.DATE, 0, 53),
    ISO_WEEK(Group.DATE, 1, 53),
    HOUR(Group.TIME, 0, 23),
    HOUR_OF_12(Group.TIME, 1, 12),
    /** Its width is 4 for the form with points. */
    MERIDIAN(Group.TIME, 0, 1),
    MINUTE(Group.TIME, 0, 59),
    SECOND(Group.TIME, 0, 60),
    SECOND_OF_DAY(Group.TIME, 0, 86_399),
    FRACTION(Group.TIME, 0, 0),
    /** A point and digits, which may be absent. Its width is 0 for as many as there are. */
    POINT_FRACTION(Group.TIME, 0, 0),
    EPOCH_SECOND(Group.ANY, 0, 0),
    ZONE(Group.INSTANT, 0, 0),
    /** Its style is a colon if one parts the hours from the minutes. */
    OFFSET(Group.INSTANT, 0, 0),
    OFFSET_HOUR(Group.INSTANT, 0, 14),
    OFFSET_MINUTE(Group.INSTANT, 0, 59);

    final Group group;
    final int least;
    final int most;

    Part(Group group, int least, int most) {
      this.group = group;
      this.least = least;
      this.most = most;
    }
  }

  static final List<String> MONTHS =
      List.of(
          "January",
          "February",
          "March",
          "April",
          "May",
          "June",
          "July",
          "August",
          "September",
          "October",
          "November",
          "December");
  static final List<String> WEEKDAYS =
      List.of("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday");

  static Element text(String text) {
    return new Element(Part.TEXT, 0, ' ', text);
  }

  /** Whether values of a kind have this piece. */
  boolean suits(Kind kind) {
    return switch (part.group) {
      case ANY -> true;
      case DATE -> kind != Kind.TIME;
      case TIME -> kind != Kind.DATE;
      case INSTANT -> kind == Kind.TIMESTAMP;
    };
  }

  /** The names of this piece's values, from the least; none if it is a number. */
  List<String> names() {
    return switch (part) {
      case MONTH_NAME -> MONTHS;
      case WEEKDAY_NAME -> WEEKDAYS;
      case MERIDIAN -> width == 4 ? List.of("A.M.", "P.M.") : List.of("AM", "PM");
      default -> List.of();
    };
  }
}
