package dev.slotwise.exec.format.csv;

import java.util.regex.Pattern;

/**
 * Ways to write numbers and dates whose meaning depends on the country. A column of them is not
 * read until its type is given: as text it would sort and compare wrongly, with no warning.
 */
enum LocalSpelling {
  NUMBER(
      "[-+]?(\\d+,\\d+|\\d{1,3}((,\\d{3})+(\\.\\d+)?|(\\.\\d{3})+,\\d+|(\\.\\d{3}){2}"
          + "|([ '\u00A0\u202F\u2019]\\d{3})+([.,]\\d+)?))",
      "a number with a decimal comma or thousands separators, which is not supported. Set types =>"
          + " '%s STRING' to read it as text"),
  DATE(
      "(?i)(\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|\\d\\d?/\\d\\d?/\\d\\d|\\d{4}/\\d\\d?/\\d\\d?"
          + "|\\d\\d?[- ]MONTH[- ]\\d\\d(\\d\\d)?|MONTH \\d\\d?,? \\d{4})(,? \\d\\d?:.*)?",
      "a date, but only YYYY-MM-DD is supported. Set types => '%s STRING' to read it as text"),
  /** Doubtful only between semicolons, which go with decimal commas. */
  POINT(
      "[-+]?[1-9]\\d{0,2}\\.\\d{3}",
      "either a fraction or thousands. Set types => '%1$s FLOAT64' if the point is a decimal"
          + " point, or '%1$s STRING' to read it as text");

  /** No value of any spelling has more bytes. */
  static final int LONGEST = 64;

  private final Pattern pattern;
  private final String advice;

  LocalSpelling(String pattern, String advice) {
    String month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
    this.pattern = Pattern.compile(pattern.replace("MONTH", month));
    this.advice = advice;
  }

  boolean matches(String text) {
    return pattern.matcher(text).matches();
  }

  String explain(String value, String column) {
    return "'" + value + "' looks like " + advice.formatted(column);
  }
}
