package dev.slotwise.exec.format.spelling;

import dev.slotwise.exec.calendar.TimeFormat;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * How the values of a column are written.
 *
 * @param guessed whether the type was detected, so that a value must lose nothing by it
 * @param mark the decimal mark, or {@link #NO_MARK} if nothing has shown which it is
 * @param rounded whether numbers may have more digits than a double holds: the type was given, or
 *     they were seen to be printed from doubles
 * @param order that of dates of three numbers, or null if nothing has shown it
 * @param format what the user gave for dates or times, in place of every other spelling
 */
public record Spelling(
    Type type,
    boolean guessed,
    byte mark,
    boolean rounded,
    @Nullable DateOrder order,
    @Nullable TimeFormat format) {
  public static final byte NO_MARK = '\n';

  /** A type that the user gave, with decimal points. */
  public static Spelling given(Type type) {
    return new Spelling(type, false, (byte) '.', true, null, null);
  }

  /** A detected type whose values are not numbers or times. */
  public static Spelling detected(Type type) {
    return new Spelling(type, true, (byte) '.', false, null, null);
  }

  /** Why a value cannot be read, and what to set. */
  public String misfit(String value, String column, String advice) {
    return guessed
        ? ("%s does not fit %s, the type detected from the first rows. Set sample_size => -1 to"
                + " detect types from every row, or types => '%s %s'")
            .formatted(value, type, quoted(column), advice)
        : "%s is not a valid %s".formatted(value, type);
  }

  /** A column's name as it is written in the option {@code types}. */
  public static String quoted(String column) {
    return column.matches("[A-Za-z_]\\w*")
        ? column
        : '"' + column.replace("\"", "\"\"").replace("'", "''") + '"';
  }
}
