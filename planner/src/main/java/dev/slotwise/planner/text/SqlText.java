package dev.slotwise.planner.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.function.Supplier;

/**
 * One statement, or a part of one, as the characters {@code start} to {@code end} of a script.
 * Errors count lines and columns from the start of the script.
 */
public record SqlText(String script, int start, int end, Dialect dialect) {
  private static final int CONTEXT = 60;

  /** A whole text, in the given dialect unless its first line selects another. */
  public static SqlText of(String sql, Dialect dialect) {
    return new SqlText(sql, 0, sql.length(), dialect.forText(sql));
  }

  /** The statement's own characters. */
  public String sql() {
    return script.substring(start, end);
  }

  /** Another range of the same script. */
  public SqlText slice(int from, int to) {
    return new SqlText(script, from, to, dialect);
  }

  /** Runs {@code action}, whose failures have no position yet, and places them at an offset. */
  public <T> T at(int offset, Supplier<T> action) {
    try {
      return action.get();
    } catch (QueryException e) {
      throw e.state() == SqlState.INTERNAL ? e : error(e.state(), e.getMessage(), offset);
    }
  }

  /**
   * As {@link #at}, for an action on text that the user never wrote, whose positions are dropped.
   */
  public <T> T derivedAt(int offset, Supplier<T> action) {
    try {
      return action.get();
    } catch (QueryException e) {
      String message =
          e.getMessage().replaceFirst("(?s)^Line \\d+, column \\d+: (.*)\n[^\n]*\n *\\^$", "$1");
      throw e.state() == SqlState.INTERNAL ? e : error(e.state(), message, offset);
    }
  }

  /** An error at an offset into the script, with its line, its column and a caret under it. */
  public QueryException error(SqlState state, String message, int offset) {
    int at = Math.min(offset, script.length());
    int line = 1;
    int lineStart = 0;
    for (int i = 0; i < at; i++) {
      char c = script.charAt(i);
      if (c == '\n' || (c == '\r' && !script.startsWith("\n", i + 1))) {
        line++;
        lineStart = i + 1;
      }
    }
    int lineEnd = at;
    while (lineEnd < script.length() && "\r\n".indexOf(script.charAt(lineEnd)) < 0) {
      lineEnd++;
    }
    int column = script.codePointCount(lineStart, at);
    String before =
        column > CONTEXT
            ? "..." + script.substring(script.offsetByCodePoints(at, -CONTEXT), at)
            : script.substring(lineStart, at);
    String after =
        script.codePointCount(at, lineEnd) > CONTEXT
            ? script.substring(at, script.offsetByCodePoints(at, CONTEXT)) + "..."
            : script.substring(at, lineEnd);
    return new QueryException(
        state,
        "Line %d, column %d: %s\n  %s\n  %s^"
            .formatted(
                line,
                column + 1,
                message,
                (before + after).replace('\t', ' '),
                " ".repeat(before.codePointCount(0, before.length()))));
  }

  @Override
  public String toString() {
    return sql();
  }
}
