package dev.slotwise.exec.calendar;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.calendar.Element.Part;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.List;

/** A compiled format in the notation of {@code %}, or as {@link OfCast} in that of CAST. */
public class TimeFormat {
  private static final int MOST_FRACTION_DIGITS = 1024;

  final List<Element> elements;
  final boolean ofCast;

  private TimeFormat(List<Element> elements, boolean ofCast) {
    this.elements = elements;
    this.ofCast = ofCast;
  }

  public static TimeFormat prepare(long view) {
    return of(Views.toText(view));
  }

  public static TimeFormat of(String format) {
    List<Element> elements = new ArrayList<>();
    compile(format, elements);
    return new TimeFormat(elements, false);
  }

  private static void compile(String format, List<Element> elements) {
    for (int at = 0; at < format.length(); ) {
      int percent = format.indexOf('%', at);
      if (percent != at) {
        int end = percent < 0 ? format.length() : percent;
        elements.add(Element.text(format.substring(at, end)));
        at = end;
        continue;
      }
      int letter = at + 1;
      while (letter < format.length() && "-_^EO*#0123456789".indexOf(format.charAt(letter)) >= 0) {
        letter++;
      }
      String written = format.substring(at, Math.min(format.length(), letter + 1));
      element(
          letter < format.length() ? format.charAt(letter) : 'E',
          format.substring(at + 1, letter),
          written,
          elements);
      at += written.length();
    }
  }

  private static void element(char letter, String flags, String written, List<Element> elements) {
    String shorthand =
        switch (letter) {
          case 'c' -> "%a %b %e %H:%M:%S %Y";
          case 'D', 'x' -> "%m/%d/%y";
          case 'F' -> "%Y-%m-%d";
          case 'R' -> "%H:%M";
          case 'r' -> "%I:%M:%S %p";
          case 'T', 'X' -> "%H:%M:%S";
          default -> null;
        };
    if (shorthand != null) {
      compile(shorthand, elements);
      return;
    }
    char pad =
        flags.equals("-")
            ? '-'
            : flags.equals("_") || ("ekl".indexOf(letter) >= 0 && !flags.equals("0")) ? ' ' : '0';
    char letters = flags.equals("^") ? 'U' : 'C';
    int digits =
        flags.matches("E[0-9]{1,4}")
            ? Math.min(MOST_FRACTION_DIGITS, Integer.parseInt(flags.substring(1)))
            : 0;
    elements.add(
        switch (letter) {
          case 'A' -> new Element(Part.WEEKDAY_NAME, 0, letters, written);
          case 'a' -> new Element(Part.WEEKDAY_NAME, 3, letters, written);
          case 'B' -> new Element(Part.MONTH_NAME, 0, letters, written);
          case 'b', 'h' -> new Element(Part.MONTH_NAME, 3, letters, written);
          case 'C' -> new Element(Part.CENTURY, 2, pad, written);
          case 'd', 'e' -> new Element(Part.DAY, 2, pad, written);
          case 'G' -> new Element(Part.ISO_YEAR, 0, pad, written);
          case 'g' -> new Element(Part.SHORT_ISO_YEAR, 2, pad, written);
          case 'H', 'k' -> new Element(Part.HOUR, 2, pad, written);
          case 'I', 'l' -> new Element(Part.HOUR_OF_12, 2, pad, written);
          case 'J' -> new Element(Part.ISO_DAY_OF_YEAR, 3, pad, written);
          case 'j' -> new Element(Part.DAY_OF_YEAR, 3, pad, written);
          case 'M' -> new Element(Part.MINUTE, 2, pad, written);
          case 'm' -> new Element(Part.MONTH, 2, pad, written);
          case 'P' -> new Element(Part.MERIDIAN, 0, 'l', written);
          case 'p' -> new Element(Part.MERIDIAN, 0, 'U', written);
          case 'Q' -> new Element(Part.QUARTER, 1, pad, written);
          case 'S' -> new Element(Part.SECOND, 2, pad, written);
          case 's' -> new Element(Part.EPOCH_SECOND, 0, pad, written);
          case 'U' -> new Element(Part.SUNDAY_WEEK, 2, pad, written);
          case 'u' -> new Element(Part.ISO_WEEKDAY, 1, pad, written);
          case 'V' -> new Element(Part.ISO_WEEK, 2, pad, written);
          case 'W' -> new Element(Part.MONDAY_WEEK, 2, pad, written);
          case 'w' -> new Element(Part.WEEKDAY, 1, pad, written);
          case 'Y' -> new Element(Part.YEAR, digits == 4 ? 4 : 0, pad, written);
          case 'y' -> new Element(Part.SHORT_YEAR, 2, pad, written);
          case 'Z' -> new Element(Part.ZONE, 0, pad, written);
          case 'z' -> new Element(Part.OFFSET, 0, flags.equals("E") ? ':' : ' ', written);
          case 'n' -> Element.text("\n");
          case 't' -> Element.text("\t");
          case '%' -> Element.text("%");
          default -> Element.text(written);
        });
    if (letter == 'S' && (digits > 0 || flags.equals("E*"))) {
      elements.add(new Element(Part.POINT_FRACTION, digits, '0', ""));
    }
  }

  /** A format in the notation of CAST, such as {@code YYYY-MM-DD}. */
  public static final class OfCast extends TimeFormat {
    /** Of two words that start alike, the longer comes first. */
    private static final List<Element> WORDS =
        List.of(
            word("YYYY", Part.YEAR, 4),
            word("YYY", Part.YEAR_DIGITS, 3),
            word("YY", Part.YEAR_DIGITS, 2),
            word("Y", Part.YEAR_DIGITS, 1),
            word("RRRR", Part.YEAR, 4),
            word("RR", Part.NEAREST_YEAR, 2),
            word("IYYY", Part.ISO_YEAR, 4),
            word("IW", Part.ISO_WEEK, 2),
            word("Q", Part.QUARTER, 1),
            word("MONTH", Part.MONTH_NAME, 0),
            word("MON", Part.MONTH_NAME, 3),
            word("MM", Part.MONTH, 2),
            word("MI", Part.MINUTE, 2),
            word("DAY", Part.WEEKDAY_NAME, 0),
            word("DY", Part.WEEKDAY_NAME, 3),
            word("DDD", Part.DAY_OF_YEAR, 3),
            word("DD", Part.DAY, 2),
            word("D", Part.DAY_OF_WEEK, 1),
            word("HH24", Part.HOUR, 2),
            word("HH12", Part.HOUR_OF_12, 2),
            word("HH", Part.HOUR_OF_12, 2),
            word("SSSSS", Part.SECOND_OF_DAY, 5),
            word("SS", Part.SECOND, 2),
            word("FF", Part.FRACTION, 0),
            word("A.M.", Part.MERIDIAN, 4),
            word("P.M.", Part.MERIDIAN, 4),
            word("AM", Part.MERIDIAN, 0),
            word("PM", Part.MERIDIAN, 0),
            word("TZH", Part.OFFSET_HOUR, 2),
            word("TZM", Part.OFFSET_MINUTE, 2));

    private OfCast(List<Element> elements) {
      super(elements, true);
    }

    private static Element word(String text, Part part, int width) {
      return new Element(part, width, '0', text);
    }

    public static OfCast prepare(long view) {
      String format = Views.toText(view);
      List<Element> elements = new ArrayList<>();
      for (int at = 0; at < format.length(); ) {
        char first = format.charAt(at);
        if ("-./,';: ".indexOf(first) >= 0) {
          elements.add(Element.text(format.substring(at, ++at)));
        } else if (format.regionMatches(true, at, "Y,YYY", 0, "Y,YYY".length())) {
          elements.add(word(format.substring(at, ++at), Part.THOUSANDS, 0));
        } else if (first == '"') {
          at = quoted(format, at, elements);
        } else {
          Element word = wordAt(format, at);
          elements.add(word);
          at += word.text().length();
        }
      }
      return new OfCast(elements);
    }

    private static int quoted(String format, int start, List<Element> elements) {
      StringBuilder text = new StringBuilder();
      for (int at = start + 1; at < format.length(); at++) {
        if (format.charAt(at) == '"') {
          elements.add(Element.text(text.toString()));
          return at + 1;
        }
        text.append(
            format.charAt(format.charAt(at) == '\\' && at + 1 < format.length() ? ++at : at));
      }
      throw unknown(format, start);
    }

    /** A name is printed in the letter case of the word that asks for it. */
    private static Element wordAt(String format, int at) {
      for (Element word : WORDS) {
        int end = at + word.text().length();
        if (!format.regionMatches(true, at, word.text(), 0, end - at)) {
          continue;
        }
        if (word.part() == Part.FRACTION) {
          int digits = end < format.length() ? format.charAt(end) - '0' : 0;
          if (digits < 1 || digits > 9) {
            break;
          }
          return word(format.substring(at, end + 1), Part.FRACTION, digits);
        }
        if (word.names().isEmpty()) {
          return word;
        }
        char style =
            Character.isLowerCase(format.charAt(at))
                ? 'l'
                : Character.isLowerCase(format.charAt(at + 1)) ? 'C' : 'U';
        return new Element(word.part(), word.width(), style, word.text());
      }
      throw unknown(format, at);
    }

    private static QueryException unknown(String format, int at) {
      return new QueryException(
          SqlState.BAD_ARGUMENT,
          "The format '" + format + "' is not valid at character " + (at + 1));
    }
  }
}
