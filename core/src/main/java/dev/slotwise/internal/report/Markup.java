package dev.slotwise.internal.report;

import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** A page being written. Only its templates are markup: every value put into one is escaped. */
final class Markup {
  private final StringBuilder text = new StringBuilder();

  /** Fills each {@code {}} of a constant template with the next value. */
  void add(String template, Object... values) {
    int from = 0;
    for (Object value : values) {
      int at = template.indexOf("{}", from);
      text.append(template, from, at).append(shown(value));
      from = at + 2;
    }
    text.append(template, from, template.length());
  }

  @Override
  public String toString() {
    return text.toString();
  }

  /** The end of a text, or all of it if it is short. A file's name is at the end of its path. */
  static String tail(String name, int length) {
    return name.codePointCount(0, name.length()) <= length
        ? name
        : "\u2026" + name.substring(name.offsetByCodePoints(name.length(), 1 - length));
  }

  static double percent(long part, long whole) {
    return Math.min(100, 100.0 * part / Math.max(1, whole));
  }

  private static String shown(Object value) {
    return value instanceof Double number
        ? String.format(Locale.ROOT, "%.1f", number)
        : StringEscapeUtils.escapeXml10(value.toString());
  }
}
