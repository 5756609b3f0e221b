package dev.slotwise.bench.random;

import java.util.regex.Pattern;

/**
 * SQL with parts that are worded differently for DuckDB, where NaN equals itself and sorts last.
 */
final class Wordings {
  private static final Pattern INNERMOST = Pattern.compile("\\{([^{}#]*)#([^{}#]*)}");

  private Wordings() {}

  static String either(String ours, String duckDbs) {
    return "{" + ours + "#" + duckDbs + "}";
  }

  static String choose(String sql, boolean duckDb) {
    String chosen = INNERMOST.matcher(sql).replaceAll(duckDb ? "$2" : "$1");
    return chosen.equals(sql) ? sql : choose(chosen, duckDb);
  }

  static String compareDoubles(String left, String comparison, String right) {
    return either(
        "(%s %s %s)".formatted(left, comparison, right),
        "(CASE WHEN %1$s IS NULL OR %3$s IS NULL THEN NULL WHEN isnan(%1$s) OR isnan(%3$s) THEN %4$s ELSE %1$s %2$s %3$s END)"
            .formatted(left, comparison, right, comparison.equals("<>")));
  }

  /** MIN is NaN if any value is; {@code suffix} is a FILTER or an OVER. */
  static String minOfDoubles(String value, String suffix) {
    return either(
        "MIN(" + value + ")" + suffix,
        "CASE WHEN isnan(MAX(%1$s)%2$s) THEN 'NaN'::DOUBLE ELSE MIN(%1$s)%2$s END"
            .formatted(value, suffix));
  }

  static String orderDoubles(String key, String direction) {
    return either("", "NOT isnan(" + key + ")" + direction + ", ") + key + direction;
  }
}
