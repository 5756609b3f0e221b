package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The sizes that docs/sql.md promises, and the refusals beyond its limits. */
class LimitsTest {
  private final Slotwise db = EngineConfiguration.ONE_SLOT.open();
  private final Session session = db.session();

  @BeforeEach
  void fill() {
    session.execute(
        "CREATE TABLE t AS SELECT i AS a, CAST(i AS STRING) AS s FROM generate_series(1, 600) g(i)");
  }

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void longListsOfValues() {
    assertThat(
            one("SELECT COUNT(*) FROM t WHERE a IN (" + list(10_000, ", ", i -> "" + 3 * i) + ")"))
        .isEqualTo(200);
    assertThat(
            one(
                "SELECT COUNT(*) FROM t WHERE s NOT IN ("
                    + list(10_000, ", ", i -> "'" + 3 * i + "'")
                    + ")"))
        .isEqualTo(400);
    assertThat(one("SELECT COUNT(*) FROM t WHERE " + list(10_000, " OR ", i -> "a = " + 3 * i)))
        .isEqualTo(200);
    assertThat(
            one(
                "SELECT COUNT(*) FROM t WHERE "
                    + list(100, " AND ", i -> "a BETWEEN " + i + " AND 500")))
        .isEqualTo(402);
  }

  @Test
  void aThousandColumns() {
    session.execute(
        "CREATE TABLE w AS SELECT "
            + list(1000, ", ", i -> "a + " + i + " AS c" + i)
            + " FROM t WHERE a < 4");
    try (Result result = session.query("SELECT * FROM w ORDER BY c500 DESC")) {
      Row first = result.iterator().next();
      assertThat(first.size()).isEqualTo(1000);
      assertThat(first.getLong(999)).isEqualTo(1002);
    }
    assertThat(one("SELECT MIN(" + list(1000, " + ", i -> "c" + i) + ") FROM w"))
        .isEqualTo(500_500);
  }

  @Test
  void manyBranchesOfAUnion() {
    assertThat(
            one(
                "SELECT SUM(x) FROM ("
                    + list(500, " UNION ALL ", i -> "SELECT a + 1 AS x FROM t WHERE a = " + i)
                    + ")"))
        .isEqualTo(125_249);
  }

  @Test
  void manyBranchesOfACase() {
    assertThat(
            one(
                "SELECT SUM(CASE "
                    + list(500, " ", i -> "WHEN s = '" + i + "' THEN a + " + i)
                    + " END) FROM t"))
        .isEqualTo(249_500);
  }

  @Test
  void aJoinOfSixtyTables() {
    assertThat(
            one(
                "SELECT COUNT(*) FROM t t0 "
                    + list(
                        59, " ", i -> "JOIN t t%1$d ON t%1$d.a = t%2$d.a + 1".formatted(i + 1, i))))
        .isEqualTo(541);
  }

  @Test
  void aRecursionUpToItsLimit() {
    String sql =
        "WITH RECURSIVE r(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM r%s) SELECT MAX(n) FROM r";
    assertThat(one(sql.formatted(" WHERE n < 10000"))).isEqualTo(10_000);
    refused(sql.formatted(""), "after 10,000 rounds");
  }

  @Test
  void refusalsBeyondTheLimits() {
    refused("SELECT " + "(".repeat(5000) + "1" + ")".repeat(5000), "nest more than 200");
    refused(
        "SELECT " + "CASE WHEN a > 0 THEN ".repeat(5000) + "1" + " END".repeat(5000) + " FROM t",
        "nests more than 200");
    refused("SELECT " + "NOT ".repeat(20_000) + "TRUE", "more than 1000 operators");
    refused("SELECT a" + " + a".repeat(20_000) + " FROM t", "more than 1000 operators");
    refused("SELECT 1" + ",1".repeat(500_001), "longer than 1,000,000");
  }

  private static String list(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private long one(String sql) {
    try (Result result = session.query(sql)) {
      return result.iterator().next().getLong(0);
    }
  }

  private void refused(String sql, String message) {
    SlotwiseException refusal = assertThrows(SlotwiseException.class, () -> session.execute(sql));
    assertThat(refusal.sqlState()).isEqualTo("54000");
    assertThat(refusal.getMessage()).contains(message);
  }

  @Test
  void aChainOfWithQueriesWorksUpToItsLimit() {
    IntFunction<String> chain =
        length ->
            IntStream.range(1, length)
                .mapToObj(
                    i -> ", a%d AS (SELECT x + 1 AS x FROM a%d WHERE x >= 0)".formatted(i, i - 1))
                .collect(
                    Collectors.joining(
                        "",
                        "WITH a0 AS (SELECT x FROM generate_series(0, 0) r(x))",
                        " SELECT x FROM a" + (length - 1)));
    assertThat(one(chain.apply(400))).isEqualTo(399);
    refused(chain.apply(401), "400 WITH queries");
  }
}
