package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.memory.MemoryAccount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BillingAndCacheTest extends ApiFixture {
  @BeforeEach
  void createTable() {
    session.execute("CREATE TABLE t AS SELECT x, -x AS y FROM generate_series(1, 2000000) r(x)");
  }

  private JobStatistics last() {
    return session.lastStatistics().orElseThrow();
  }

  private boolean hits(String sql, Object... parameters) {
    rows(sql, parameters);
    return last().cacheHit();
  }

  @Test
  void theColumnsThatAreReadAreBilledOnce() {
    rows("SELECT SUM(a.x) FROM t a JOIN t b ON a.x = b.x + 1");
    assertThat(last().bytesProcessed()).isEqualTo(16_000_000);
    assertThat(last().bytesBilled()).isEqualTo(16 << 20);
    rows("SELECT SUM(y) FROM t WHERE x < 10");
    assertThat(last().bytesProcessed()).isBetween(1L, 8_000_000L);
    assertThat(last().bytesBilled()).isEqualTo(10 << 20);
    rows("SELECT 1");
    assertThat(last().bytesBilled()).isZero();
  }

  @Test
  void aStatementOverTheLimitIsRefusedBeforeItRuns() {
    session.execute("SET maximum_bytes_billed = '16MB'");
    rows("SELECT SUM(x) FROM t");
    rows("EXPLAIN SELECT SUM(x + y) FROM t");
    assertFails("53400", "CREATE TABLE u AS SELECT x, y FROM t")
        .hasMessageContaining("32505856 bytes")
        .hasMessageContaining("maximum_bytes_billed=16777216");
    assertThat(last().slotTime()).isZero();
    assertThat(last().toJson()).contains("bytesBilledLimitExceeded");
    assertFails("42P01", "SELECT * FROM u");
  }

  @Test
  void aResultIsReusedUntilAnythingItRestsOnChanges(@TempDir Path folder) throws IOException {
    String sql =
        "SELECT x, CONCAT('a long enough text ', CAST(y AS STRING)) FROM t WHERE x <= ? ORDER BY x";
    assertThat(List.of(hits(sql, 9000), hits(sql, 9000))).containsOnly(false);
    session.set("use_query_cache", "true");
    List<String> computed = rows(sql, 9000);
    assertThat(rows(sql, 9000)).hasSize(9000).isEqualTo(computed);
    assertThat(last().cacheHit()).isTrue();
    assertThat(last().bytesBilled()).isZero();
    assertThat(last().toJson()).contains("\"cacheHit\" : true").doesNotContain("timeline");
    assertThat(hits(sql, 8000)).isFalse();
    session.execute("INSERT INTO t VALUES (0, 0)");
    assertThat(rows(sql, 9000)).hasSize(9001);

    session.execute("CREATE VIEW v AS SELECT 1 AS n");
    assertThat(List.of(hits("SELECT n FROM v"), hits("SELECT n FROM v"))).endsWith(false, true);
    session.execute("CREATE OR REPLACE VIEW v AS SELECT 2 AS n");
    assertThat(rows("SELECT n FROM v")).containsExactly("[2]");

    String zoned = "SELECT CAST(TIMESTAMP '2020-01-01 00:00:00+00' AS STRING)";
    List<String> utc = rows(zoned);
    session.set("time_zone", "Asia/Tokyo");
    assertThat(rows(zoned)).isNotEqualTo(utc);

    Files.writeString(folder.resolve("a.csv"), "n\n1\n");
    String files = "SELECT SUM(n) FROM '" + folder + "/*.csv'";
    assertThat(List.of(hits(files), hits(files))).containsExactly(false, true);
    Files.writeString(folder.resolve("a.csv"), "n\n10\n");
    assertThat(rows(files)).containsExactly("[10]");
    Files.writeString(folder.resolve("b.csv"), "n\n5\n");
    assertThat(rows(files)).containsExactly("[15]");
  }

  @Test
  void whatMayDifferOrIsIncompleteIsNotKept() {
    session.set("use_query_cache", "true");
    session.execute("CREATE VIEW today AS SELECT CURRENT_DATE() AS d");
    for (String sql :
        List.of(
            "SELECT COUNT(*) FROM t WHERE RAND() < 0.5",
            "SELECT CURRENT_TIMESTAMP",
            "SELECT d FROM today",
            "SELECT COUNT(*) FROM information_schema.jobs")) {
      assertThat(List.of(hits(sql), hits(sql))).as(sql).containsOnly(false);
    }
    String sql = "SELECT x FROM t WHERE x <= 50000";
    session.query(sql).close();
    assertThat(rows(sql)).hasSize(50_000);
    assertThat(last().cacheHit()).isFalse();
  }

  @Test
  void aRedefinedOrJavaFunctionDefeatsTheCache() {
    session.set("use_query_cache", "true");
    session.execute("CREATE FUNCTION f(x INT64) AS (x + 1)");
    assertThat(List.of(hits("SELECT f(1)"), hits("SELECT f(1)"))).containsExactly(false, true);
    session.execute("CREATE OR REPLACE FUNCTION f(x INT64) AS (x + 2)");
    assertThat(hits("SELECT f(1)")).isFalse();
    db.register("g", List.of(SqlType.INT64), SqlType.INT64, arguments -> arguments.get(0));
    assertThat(List.of(hits("SELECT g(1)"), hits("SELECT g(1)"))).containsOnly(false);
  }

  @Test
  void keptRowsAreUnderTheArbiterWhichTakesThemBack() {
    session.set("use_query_cache", "true");
    String sql = "SELECT x FROM t WHERE x <= 500000";
    long before = usedBytes();
    rows(sql);
    assertThat(usedBytes() - before).isGreaterThan(1_000_000);
    try (MemoryAccount greedy = db.engine().arbiter().newAccount("test")) {
      assertThatThrownBy(() -> IntStream.range(0, 256).forEach(i -> greedy.allocate(1 << 20)))
          .hasMessageContaining("Out of memory");
      greedy.releaseAll();
    }
    assertThat(hits(sql)).isFalse();
    assertThat(hits(sql)).isTrue();
  }
}
