package dev.slotwise.cli.print;

import java.util.HexFormat;
import java.util.Locale;
import org.jline.utils.WCWidth;

/** How text looks on a terminal. */
public final class TerminalText {
  static final String ELLIPSIS = "…";

  private static final int FIRST_COMBINING = 0x300;

  private TerminalText() {}

  /** Spells out the characters that would break the layout or command the terminal. */
  public static String visible(String text) {
    StringBuilder shown = null;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || breaksOrReverses(c)) {
        shown = shown == null ? new StringBuilder().append(text, 0, i) : shown;
        shown.append(escape(c));
      } else if (shown != null) {
        shown.append(c);
      }
    }
    return shown == null ? text : shown.toString();
  }

  /** The cells that a {@link #visible} text takes. */
  public static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); ) {
      int codePoint = text.codePointAt(i);
      width += cells(codePoint);
      i += Character.charCount(codePoint);
    }
    return width;
  }

  /** The end of the longest part of a visible text, from {@code start}, that fits. */
  public static int endOfFit(String text, int start, int width) {
    int end = start;
    for (int used = 0; end < text.length(); ) {
      int codePoint = text.codePointAt(end);
      used += cells(codePoint);
      if (used > width) {
        break;
      }
      end += Character.charCount(codePoint);
    }
    return end;
  }

  /** A visible text, or as much of it as fits before an ellipsis. */
  public static String cut(String text, int width) {
    return endOfFit(text, 0, width) == text.length()
        ? text
        : text.substring(0, endOfFit(text, 0, width - 1)) + ELLIPSIS;
  }

  /** Such as {@code 1 row} and {@code 2,000 rows}. */
  public static String count(long count, String noun) {
    String number = count < 1000 ? Long.toString(count) : String.format(Locale.ROOT, "%,d", count);
    return number + " " + noun + (count == 1 ? "" : "s");
  }

  private static int cells(int codePoint) {
    return codePoint < FIRST_COMBINING ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
  }

  /** Unicode's line separators, and the marks that set the direction of what follows. */
  private static boolean breaksOrReverses(char c) {
    return (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  }

  private static String escape(char control) {
    return switch (control) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default ->
          control > 0xFF
              ? "\\u" + HexFormat.of().toHexDigits(control)
              : "\\x" + HexFormat.of().toHexDigits((byte) control);
    };
  }
}
