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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins on inequalities or on an OR, of every kind and over several types, against DuckDB. */
class RangeJoinTest {
  private static final List<String> CONDITIONS =
      List.of(
          "a.n BETWEEN b.n AND b.m",
          "b.n BETWEEN a.n - 3 AND a.n + 2",
          "a.n < b.n - 950",
          "a.n - 950 >= b.m",
          "a.n <= b.m AND a.m > b.n AND MOD(a.x + b.x, 3) = 0",
          "a.f > b.f AND a.f < b.f + 1.5",
          "a.price >= b.price AND a.price < b.price + 0.25",
          "a.day > b.day AND a.day <= b.day + INTERVAL '2' DAY",
          "a.s >= b.s AND a.s < b.t",
          "a.n < b.n - 500 AND a.m > b.x + 300",
          "a.n = b.n OR a.m = b.m",
          "a.s = b.t OR (a.x = b.x AND a.n < b.n) OR a.day = b.day OR a.f = b.f",
          "a.price = b.price OR a.n IN (b.m, b.x)",
          "(a.n = b.m OR a.n = b.x) AND a.f < b.f");

  private static String table(String name, int rows, int step) {
    return """
        CREATE TABLE %s AS SELECT x, n, n + MOD(x, 9) - 1 AS m, CAST(n AS DOUBLE) / 4 AS f,
          CAST(CAST(n AS DOUBLE) / 4 AS DECIMAL(9, 2)) AS price, DATE '2020-01-01' + CAST(n AS INTEGER) AS day,
          'key ' || CAST(n + 10000 AS VARCHAR) AS s, 'key ' || CAST(n + 10003 AS VARCHAR) AS t
        FROM (SELECT x, CASE WHEN MOD(x, 17) > 0 THEN MOD(x * %d, 1000) - 100 END AS n FROM generate_series(1, %d) r(x)) g"""
        .formatted(name, step, rows);
  }

  @Test
  void agreesWithDuckDb(@TempDir Path directory) throws SQLException {
    try (Connection slotwise = Engines.slotwise(Map.of("slots", "2"));
        Connection duckDb = Engines.duckDb(Map.of(), directory)) {
      for (Connection engine : List.of(slotwise, duckDb)) {
        Engines.execute(engine, table("a", 4500, 37));
        Engines.execute(engine, table("b", 200, 611));
      }
      for (String condition : CONDITIONS) {
        for (String form :
            List.of(
                "SELECT COUNT(*), SUM(a.x * b.x) FROM a JOIN b ON %s",
                "SELECT COUNT(*), SUM(a.x), SUM(b.x) FROM a FULL JOIN b ON %s",
                "SELECT COUNT(*), SUM(x) FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE %s)",
                "SELECT COUNT(*), SUM(x) FROM b WHERE EXISTS (SELECT 1 FROM a WHERE %s)")) {
          Query query = Query.parse("", form.formatted(condition));
          assertThat(Reference.of(query, duckDb).difference(query.run(slotwise)))
              .as(query.sql())
              .isNull();
        }
      }
      Query explained =
          Query.parse("", "EXPLAIN ANALYZE SELECT COUNT(*) FROM a JOIN b ON " + CONDITIONS.get(7));
      assertThat(explained.run(slotwise).rows().get(0).get(0)).asString().contains("sorted");
      Query either =
          Query.parse("", "EXPLAIN SELECT COUNT(*) FROM a JOIN b ON " + CONDITIONS.get(11));
      assertThat(either.run(slotwise).rows().get(0).get(0)).asString().contains("HASH JOIN");
    }
  }
}
