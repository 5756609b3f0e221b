package dev.slotwise.bench.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random aggregations over joins in which many rows meet many, against DuckDB. */
class EagerAggregationTest {
  private static final List<String> JOINS =
      List.of(
          "a JOIN b ON a.k = b.k",
          "a LEFT JOIN b ON a.k = b.k",
          "a RIGHT JOIN b ON a.k = b.k",
          "a FULL JOIN b ON a.k = b.k",
          "a JOIN b ON a.k IS NOT DISTINCT FROM b.k AND a.g < b.g",
          "a LEFT JOIN b ON a.s = b.s AND b.g > 0",
          "a CROSS JOIN b",
          "a CROSS JOIN (SELECT * FROM b WHERE MOD(x * x, 4) < 0) b",
          "a JOIN b ON a.k = b.k JOIN (SELECT g FROM b WHERE x < 40) c ON c.g = a.g");
  private static final List<String> KEYS =
      List.of("a.g", "b.g", "a.s", "b.k", "a.g + b.g", "COALESCE(b.s, 'none')");
  private static final List<String> CALLS =
      List.of(
          "COUNT(*)",
          "COUNT(@.g)",
          "COUNT(COALESCE(@.g, 1))",
          "SUM(@.x)",
          "SUM(@.g)",
          "SUM(2)",
          "SUM(COALESCE(@.g, 5))",
          "SUM(@.price)",
          "SUM(@.price * 3)",
          "SUM(@.f)",
          "AVG(@.x)",
          "MIN(@.s)",
          "MAX(@.x)",
          "MAX(a.g - b.g)",
          "SUM(a.g * b.g)",
          "COUNT(DISTINCT @.g)",
          "COUNT(*) FILTER (WHERE @.g = 1)");

  private static String table(String name, int rows, int firstKey) {
    return """
        CREATE TABLE %s AS SELECT x, CASE WHEN MOD(x, 17) > 0 THEN MOD(x, 5) + %d END AS k,
        CASE WHEN MOD(x, 7) > 0 THEN MOD(x, 3) END AS g, CAST(x AS DOUBLE) / 4 AS f,
        CAST(CAST(MOD(x, 11) AS DOUBLE) / 4 AS DECIMAL(9, 2)) AS price,
        CASE WHEN MOD(x, 13) > 0 THEN 'a rather long key ' || CAST(MOD(x, 2) AS VARCHAR) END AS s
        FROM generate_series(1, %d) r(x)"""
        .formatted(name, firstKey, rows);
  }

  private static List<String> some(List<String> choices, int count, Random random) {
    return random
        .ints(count, 0, choices.size())
        .distinct()
        .mapToObj(i -> choices.get(i).replace("@", random.nextBoolean() ? "a" : "b"))
        .toList();
  }

  private static String query(String join, Random random) {
    String keys = String.join(", ", some(KEYS, random.nextInt(3), random));
    String calls = String.join(", ", some(CALLS, 1 + random.nextInt(3), random));
    return keys.isEmpty()
        ? "SELECT %s FROM %s".formatted(calls, join)
        : "SELECT %s, %s FROM %s GROUP BY %s".formatted(keys, calls, join, keys);
  }

  @Test
  void agreesWithDuckDb(@TempDir Path directory) throws SQLException {
    Random random = new Random(Integer.getInteger("slotwise.seed", 1));
    int early = 0;
    try (Connection slotwise = Engines.slotwise(Map.of("slots", "2"));
        Connection duckDb = Engines.duckDb(Map.of(), directory)) {
      for (Connection engine : List.of(slotwise, duckDb)) {
        Engines.execute(engine, table("a", 1500, 0));
        Engines.execute(engine, table("b", 1000, 1));
      }
      for (int i = 0; i < 10 * JOINS.size(); i++) {
        Query query = Query.parse("", query(JOINS.get(i % JOINS.size()), random));
        assertThat(Reference.of(query, duckDb).difference(query.run(slotwise)))
            .as(query.sql())
            .isNull();
        String plan =
            (String) query.rewritten(sql -> "EXPLAIN " + sql).run(slotwise).rows().get(0).get(0);
        early += plan.indexOf("AGGREGATE") < plan.lastIndexOf("JOIN") ? 1 : 0;
      }
    }
    assertThat(early).as("plans that group before they join").isGreaterThan(5 * JOINS.size());
  }
}
