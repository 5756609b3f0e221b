package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Iterator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ExplainTest extends ApiFixture {
  private String explain(String sql, Object... parameters) {
    try (Result result = session.query(sql, parameters)) {
      assertThat(result.columns()).extracting(Column::type).containsExactly(SqlType.STRING);
      Iterator<Row> rows = result.iterator();
      String text = rows.next().getString(0);
      assertThat(rows.hasNext()).isFalse();
      assertThat(text.lines()).allMatch(line -> line.length() <= 100);
      return text;
    }
  }

  @BeforeEach
  void createTables() {
    session.execute(
        "CREATE TABLE sales AS SELECT x AS id, MOD(x, 10) AS shop, MOD(x, 4) AS qty FROM generate_series(1, 10000) r(x)");
    session.execute(
        "CREATE TABLE shops AS SELECT x AS shop_id, CAST(x AS STRING) AS city FROM generate_series(0, 9) r(x)");
  }

  @Test
  void stagesAndStepsHaveBigQuerysNames() {
    String text =
        explain(
            "EXPLAIN SELECT city, SUM(qty * (id - ?)) AS total FROM sales JOIN shops ON shop = shop_id GROUP BY city ORDER BY total DESC LIMIT 3",
            1);
    assertThat(
            text.lines().filter(line -> line.startsWith("S0")).map(line -> line.split(" ", -1)[1]))
        .containsExactly("Input", "Join+", "Aggregate+", "Output");
    assertThat(text)
        .containsSubsequence(
            "FROM shops",
            "FROM sales",
            "EACH WITH ALL __stage00_output",
            "ON shop = shop_id",
            ":= qty * (id - ?1)",
            "GROUP BY city",
            "BY HASH(city)",
            " DESC",
            "LIMIT     3",
            " AS total",
            "EXPLAIN ANALYZE runs")
        .doesNotContain("slot time");
  }

  @Test
  void onlyAnalyzeRunsTheStatement() {
    String insert = "INSERT INTO shops SELECT id, 'new' FROM sales WHERE qty = 1";
    assertThat(explain("EXPLAIN " + insert)).contains("TO shops");
    explain("EXPLAIN DROP TABLE shops");
    assertThat(rows("SELECT COUNT(*) FROM shops")).containsExactly("[10]");

    assertThat(explain("EXPLAIN ANALYZE " + insert))
        .containsPattern("READ .* 10,000 +10,000\n")
        .containsPattern("FILTER +qty = 1 .* 2,500\n")
        .containsPattern("wait .*, read .*, compute .*, write ")
        .contains("peak memory");
    assertThat(rows("SELECT COUNT(*) FROM shops")).containsExactly("[2510]");
  }

  @Test
  void aJoinThatDoesNotFitShowsAsItRan() {
    String sql =
        "SELECT COUNT(*) FROM generate_series(1, 2000000) a(x) JOIN generate_series(1, 2000000) b(y) ON x * 7919 = y * 7919";
    try (Slotwise small = Slotwise.builder().slots(2).memoryLimit("16MB").open()) {
      JobStatistics statistics = small.session().submit(sql).await().statistics();
      assertThat(statistics.spilledBytes()).isPositive();
      assertThat(statistics.toString())
          .contains("EACH WITH EACH", "  note  ")
          .containsPattern("MB spilled");
    }
  }

  @Test
  void longTextStaysWithinItsColumns() {
    String name = "n".repeat(150);
    String branches =
        IntStream.range(0, 9)
            .mapToObj(i -> "(id = " + i + " AND qty > shop + " + i + ")")
            .collect(Collectors.joining(" OR "));
    assertThat(
            explain(
                "EXPLAIN ANALYZE SELECT 'it''s\n"
                    + "\ud83d\ude00".repeat(200)
                    + "' AS "
                    + name
                    + " FROM sales WHERE "
                    + branches))
        .contains("'it''s\\n", "  OR (id = 8 AND qty > shop + 8))");
  }

  @Test
  void aFailedJobShowsWhereItFailed() {
    Job job = session.submit("SELECT SUM(DIV(1, qty)) FROM sales");
    assertFails("22012", job::await);
    assertThat(job.statistics().toString())
        .containsPattern("S00: Input FAILED")
        .containsPattern("S01: Output .*PENDING");
  }

  @Test
  void thePlanEndsWithItsBytesAndAPointerAndTheAnalysisWithATimeline() {
    assertThat(explain("EXPLAIN SELECT SUM(qty) FROM sales"))
        .contains("S00: Input PENDING", "Estimated bytes processed: 78.1KB")
        .endsWith("EXPLAIN ANALYZE runs the statement and adds what it measured.");
    assertThat(explain("EXPLAIN ANALYZE SELECT SUM(qty) FROM sales"))
        .containsPattern("Timeline +elapsed +slot time +active +pending +completed")
        .contains("Processed 78.1KB, billed 10MB");
    assertThat(rows("EXPLAIN FORMAT HTML SELECT SUM(qty) FROM sales").get(0))
        .contains("<!DOCTYPE html>", "PLAN ONLY", "EXPLAIN ANALYZE runs");
  }
}
