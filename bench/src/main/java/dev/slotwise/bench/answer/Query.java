package dev.slotwise.bench.answer;

import java.io.Serializable;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A statement that returns rows, after any that prepare for it, such as a CREATE VIEW. */
public record Query(String name, List<String> setup, String sql) implements Serializable {
  /** More ties than this could make a right answer look wrong, but not a wrong one right. */
  private static final int MOST_TIES = 50_000;

  private static final Pattern QUOTE_OR_COMMENT =
      Pattern.compile("'[^']*'|\"[^\"]*\"|--[^\\n]*|/\\*.*?\\*/", Pattern.DOTALL);
  private static final Pattern LIMIT = Pattern.compile("(?i)\\bLIMIT\\s+(\\d+)\\s*$");
  private static final Pattern ORDER_BY = Pattern.compile("(?is)\\bORDER\\s+BY\\s(.*)");
  private static final Pattern KEY =
      Pattern.compile(
          "(?i)(?:\\w+\\.)?(\\w+)(?:\\s+(?:ASC|DESC))?(?:\\s+NULLS\\s+(?:FIRST|LAST))?");

  /** Divides a file's text at its semicolons. */
  public static Query parse(String name, String text) {
    List<String> statements = new ArrayList<>();
    String outline = outline(text) + ";";
    for (int start = 0; start < outline.length(); ) {
      int end = outline.indexOf(';', start);
      if (!outline.substring(start, end).isBlank()) {
        statements.add(text.substring(start, end).strip());
      }
      start = end + 1;
    }
    String last = statements.isEmpty() ? "" : statements.remove(statements.size() - 1);
    return new Query(name, List.copyOf(statements), last);
  }

  /** The text at the same length, without comments or what is in quotes and parentheses. */
  private static String outline(String text) {
    char[] outline =
        QUOTE_OR_COMMENT
            .matcher(text)
            .replaceAll(
                match ->
                    ("-/".indexOf(match.group().charAt(0)) < 0 ? "?" : " ")
                        .repeat(match.group().length()))
            .toCharArray();
    int depth = 0;
    for (int i = 0; i < outline.length; i++) {
      char c = outline[i];
      depth += c == '(' ? 1 : 0;
      outline[i] = depth > 0 ? '?' : c;
      depth -= c == ')' ? 1 : 0;
    }
    return new String(outline);
  }

  public Query rewritten(UnaryOperator<String> change) {
    return new Query(name, setup.stream().map(change).toList(), change.apply(sql));
  }

  /** Goes from the SQL text to the last row. */
  public Answer run(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String step : setup) {
        statement.execute(step);
      }
      try (ResultSet result = statement.executeQuery(sql)) {
        return Answer.read(result);
      }
    }
  }

  long limit() {
    Matcher limit = LIMIT.matcher(outline(sql));
    return limit.find() ? Long.parseLong(limit.group(1)) : Long.MAX_VALUE;
  }

  /** With room under its LIMIT for the rows that tie with the last. */
  Query withTies() {
    return limit() == Long.MAX_VALUE
        ? this
        : new Query(name, setup, withoutLimit().sql + " LIMIT " + (limit() + MOST_TIES));
  }

  Query withoutLimit() {
    Matcher limit = LIMIT.matcher(outline(sql));
    return limit.find() ? new Query(name, setup, sql.substring(0, limit.start())) : this;
  }

  /** The columns that ORDER BY names; or all, if it orders by anything that the result lacks. */
  List<Integer> orderColumns(List<String> labels) {
    Matcher order = ORDER_BY.matcher(outline(withoutLimit().sql()));
    if (!order.find()) {
      return List.of();
    }
    List<Integer> columns =
        Pattern.compile(",")
            .splitAsStream(order.group(1))
            .map(key -> columnOf(key, labels))
            .toList();
    return columns.contains(-1) ? IntStream.range(0, labels.size()).boxed().toList() : columns;
  }

  private static int columnOf(String key, List<String> labels) {
    Matcher matcher = KEY.matcher(key.strip());
    for (int i = 0; i < labels.size() && matcher.matches(); i++) {
      if (matcher.group(1).equalsIgnoreCase(labels.get(i))
          || matcher.group(1).equals(Integer.toString(i + 1))) {
        return i;
      }
    }
    return -1;
  }
}
