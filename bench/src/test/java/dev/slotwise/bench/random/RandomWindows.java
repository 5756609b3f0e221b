package dev.slotwise.bench.random;

import java.util.List;
import java.util.Random;

/** Window functions over one table, in forms that mean the same to DuckDB and have one answer. */
final class RandomWindows {
  private final Random random;
  private final int rows;

  RandomWindows(Random random, int rows) {
    this.random = random;
    this.rows = rows;
  }

  /** The values are scattered by arithmetic, so that both engines make the same table. */
  String table() {
    return """
        CREATE TABLE t AS SELECT x AS id, x %% 2 AS two, NULLIF(x * 31 %% 1009, 5) AS many,
          CASE WHEN x %% 11 > 1 THEN x * 7919 %% 701 - 350 END AS n,
          CASE WHEN x %% 7 > 0 THEN CAST(x * 613 %% 4001 - 2000 AS DOUBLE) / 8 END AS f,
          CASE WHEN x %% 13 > 0 THEN CAST(x * 389 %% 907 * 0.25 AS DECIMAL(30,2)) END AS d,
          CASE WHEN x %% 5 > 2 THEN 'a value of some length ' || CAST(x * 17 %% 211 AS VARCHAR) END AS s
        FROM generate_series(1, %d) r(x)"""
        .formatted(rows);
  }

  String query() {
    String window = pick("", "PARTITION BY two", "PARTITION BY many", "PARTITION BY s, two");
    String key =
        pick("n", "f", "d", "id") + pick("", " DESC") + pick("", " NULLS FIRST", " NULLS LAST");
    boolean total = random.nextBoolean();
    StringBuilder sql = new StringBuilder("SELECT id");
    for (int i = 0; i < 6; i++) {
      String call = random.nextInt(3) == 0 ? positional(total) : aggregate();
      boolean ordered = !call.contains("(DISTINCT") || random.nextBoolean();
      String frame =
          call.matches("(LAG|LEAD|NTILE|ROW_|.*RANK|CUME).*")
              ? ""
              : frame(total) + exclusion(call, total);
      sql.append(
          ", %s OVER (w %s)"
              .formatted(call, ordered ? "ORDER BY " + key + (total ? ", id " : " ") + frame : ""));
    }
    return sql + " FROM t WINDOW w AS (" + window + ")";
  }

  private String aggregate() {
    return switch (random.nextInt(5)) {
      case 0 -> pick("COUNT(*)", "COUNT(s)", "COUNT(*) FILTER (WHERE n > 0)");
      case 1 ->
          pick("COUNT(DISTINCT s)", "SUM(DISTINCT n)", "AVG(DISTINCT f)", "BIT_XOR(DISTINCT n)");
      case 2 -> pick("SUM", "AVG") + pick("(n)", "(f)", "(d)");
      default -> pick("MIN", "MAX") + pick("(n)", "(f)", "(d)", "(s)", "(id)");
    };
  }

  /** Without a total order, only functions that give peers the same value. */
  private String positional(boolean total) {
    if (!total) {
      return pick("RANK()", "DENSE_RANK()", "PERCENT_RANK()", "CUME_DIST()");
    }
    String nulls = pick(")", " IGNORE NULLS)");
    return switch (random.nextInt(5)) {
      case 0 -> pick("ROW_NUMBER()", "NTILE(" + (1 + distance()) + ")");
      case 1 -> pick("LAG(n, ", "LEAD(n, ") + (1 + distance()) + pick("", ", id") + nulls;
      case 2 -> pick("LAG(s, ", "LEAD(s, ") + (1 + distance()) + nulls;
      case 3 -> "NTH_VALUE(" + pick("s, ", "d, ") + (1 + distance()) + nulls;
      default -> pick("FIRST_VALUE(", "LAST_VALUE(") + pick("s", "f") + nulls;
    };
  }

  private String frame(boolean total) {
    int start = random.nextInt(4);
    int end = Math.max(start, 1 + random.nextInt(4));
    return "%s BETWEEN %s AND %s"
        .formatted(total ? "ROWS" : pick("RANGE", "RANGE", "GROUPS"), bound(start), bound(end));
  }

  private String exclusion(String call, boolean total) {
    return call.matches("NTH.*|.*DISTINCT.*") || random.nextInt(3) > 0
        ? ""
        : " EXCLUDE " + pick("CURRENT ROW", total ? "NO OTHERS" : "GROUP", "TIES");
  }

  /** The first few ranks of each group, without what would tell tied rows apart. */
  String top() {
    return "SELECT %s, %s, %s() OVER (PARTITION BY %1$s ORDER BY %2$s%s) AS place FROM t QUALIFY place %s %d"
        .formatted(
            pick("two", "many", "s", "1 + 1"),
            pick("n", "f", "d", "s", "id"),
            pick("ROW_NUMBER", "RANK", "DENSE_RANK"),
            pick("", " DESC") + pick("", " NULLS FIRST", " NULLS LAST"),
            pick("=", "<", "<="),
            1 + random.nextInt(5));
  }

  private String bound(int edge) {
    return List.of(
            "UNBOUNDED PRECEDING",
            distance() + " PRECEDING",
            "CURRENT ROW",
            distance() + " FOLLOWING",
            "UNBOUNDED FOLLOWING")
        .get(edge);
  }

  private int distance() {
    return random.nextInt(List.of(3, 3, 40, rows).get(random.nextInt(4)));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
