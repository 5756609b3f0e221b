package dev.slotwise.planner.text;

import java.util.regex.Pattern;

/** Settles the few places where standard SQL and GoogleSQL clash. */
public enum Dialect {
  /** {@code "x"} is a name, a quote in a string is doubled, and {@code 1.5} is a DECIMAL. */
  STANDARD,
  /** {@code "x"} is a string, strings have backslash escapes, and {@code 1.5} is a FLOAT64. */
  GOOGLESQL;

  private static final Pattern MARKER =
      Pattern.compile(
          "\\uFEFF?\\s*+#standardSQL[ \\t]*+(?:[\\r\\n]|\\z)", Pattern.CASE_INSENSITIVE);

  /** This dialect, unless the text's first line is {@code #standardSQL}. */
  public Dialect forText(String text) {
    return MARKER.matcher(text).lookingAt() ? GOOGLESQL : this;
  }
}
