package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.plan.PlanKey;
import dev.slotwise.planner.text.Dialect;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the SQL files cannot show of DML: counts, statistics, parameters and concurrency. */
class ChangesTest extends ApiFixture {
  private static final String MERGE =
      """
      MERGE t USING generate_series(7, 14) s(x) ON id = x
      WHEN MATCHED AND x = 7 THEN DELETE
      WHEN MATCHED THEN UPDATE SET n = 0
      WHEN NOT MATCHED THEN INSERT (id) VALUES (x)""";

  @BeforeEach
  void makeTable() {
    session.execute("CREATE TABLE t (id INT64 NOT NULL, n INT64 DEFAULT 100, day DATE)");
    session.execute("INSERT INTO t (id) SELECT * FROM generate_series(1, 10)");
  }

  @Test
  void countsWhatItChanges() throws IOException {
    assertThat(counts(MERGE))
        .isEqualTo("MERGE 8 {insertedRowCount:4,deletedRowCount:1,updatedRowCount:3}");
    assertThat(counts("UPDATE t SET n = n WHERE id < 3")).isEqualTo("UPDATE 2 {updatedRowCount:2}");
    assertThat(counts("UPDATE t SET n = 1 WHERE FALSE")).isEqualTo("UPDATE 0 {updatedRowCount:0}");
    assertThat(counts("DELETE t USING generate_series(1, 5) WHERE id = 1"))
        .isEqualTo("DELETE 1 {deletedRowCount:1}");
    assertThat(session.execute("ALTER TABLE t ALTER n TYPE FLOAT64")).isZero();
    assertThat(counts("DELETE FROM t")).isEqualTo("DELETE 12 {deletedRowCount:12}");
    assertThat(counts("INSERT t (id) VALUES (1)")).isEqualTo("INSERT 1 {insertedRowCount:1}");
    assertThat(counts("TRUNCATE TABLE t")).isEqualTo("TRUNCATE_TABLE 1 {deletedRowCount:1}");
    assertThat(rows("SELECT statement_type FROM information_schema.jobs"))
        .contains("[ALTER_TABLE]");
  }

  @Test
  void onlyExplainAnalyzeChangesRows() {
    for (String sql :
        List.of(MERGE, "DELETE t WHERE n > 0", "TRUNCATE t", "ALTER TABLE t DROP n")) {
      assertThat(rows("EXPLAIN " + sql)).hasSize(1);
    }
    assertThat(rows("SELECT SUM(n) FROM t")).containsExactly("[1000]");
    assertThat(rows("EXPLAIN ANALYZE " + MERGE).get(0)).contains("JOIN", "TO t");
    assertThat(rows("SELECT SUM(n) FROM t")).containsExactly("[1000]");
    assertThat(rows("SELECT COUNT(*) FROM t")).containsExactly("[13]");
  }

  @Test
  void parametersAreNumberedAcrossTheClauses() {
    Prepared update =
        session.prepare(
            "UPDATE t SET day = ?, n = n + ? FROM (SELECT 0 + ? AS x) WHERE id = x + ?");
    assertThat(update.parameters()).extracting(Column::typeName).startsWith("DATE", "INT64");
    assertThat(update.execute("2024-01-02", 5, 1, 1)).isEqualTo(1);
    assertThat(update.execute(null, 7, 1, 2)).isEqualTo(1);
    session.execute(
        """
        MERGE t USING (SELECT @id AS k) ON id = k
        WHEN MATCHED AND id > @id THEN DELETE
        WHEN MATCHED THEN UPDATE SET day = @day, n = @id""",
        Map.of("day", LocalDate.of(2025, 3, 4), "id", 4));
    assertThat(session.execute("DELETE FROM t WHERE id NOT IN UNNEST(?)", List.of(2, 3, 4)))
        .isEqualTo(7);
    assertThat(rows("SELECT * FROM t ORDER BY id"))
        .containsExactly("[2, 105, 2024-01-02]", "[3, 107, NULL]", "[4, 4, 2025-03-04]");
    assertFails("42000", "ALTER TABLE t ALTER n SET DEFAULT ?", 1);
  }

  @Test
  void anUpsertTakesNullParameters() {
    for (String source :
        List.of("(SELECT ? AS k, ? AS v, ? AS d)", "(VALUES (?, ?, ?)) s(k, v, d)")) {
      Prepared upsert =
          session.prepare(
              "MERGE t USING "
                  + source
                  + " ON id = k WHEN MATCHED THEN UPDATE SET n = v, day = d WHEN NOT MATCHED THEN INSERT ROW");
      upsert.execute(20, 1, null);
      upsert.execute(20, null, LocalDate.of(2020, 1, 1));
      upsert.execute(21, null, null);
      assertThat(rows("SELECT * FROM t WHERE id >= 20 ORDER BY id"))
          .containsExactly("[20, NULL, 2020-01-01]", "[21, NULL, NULL]");
      session.execute("DELETE t WHERE id >= 20");
    }
  }

  @Test
  void aPreparedStatementFollowsItsTable() {
    Prepared insert = session.prepare("INSERT INTO t (id) VALUES (?)");
    Prepared describe = session.prepare("DESCRIBE t");
    session.set("use_query_cache", "true");
    insert.execute(20);
    assertThat(rows(describe.query())).hasSize(3);
    assertThat(rows("SHOW TABLES")).hasSize(1);
    session.execute("ALTER TABLE t ALTER n SET DEFAULT 5, DROP day");
    insert.execute(21);
    assertThat(rows("SELECT * FROM t WHERE id >= 20 ORDER BY id"))
        .containsExactly("[20, 100]", "[21, 5]");
    assertThat(rows(describe.query())).hasSize(2);
    session.execute("CREATE TABLE u LIKE t");
    assertThat(rows("SHOW TABLES")).hasSize(2);
  }

  @Test
  void aPreparedChangeKeepsItsPlanAndSeesNewRows() {
    String sql = "UPDATE t SET n = n + 1 WHERE id = ? AND (n IS NULL OR id > 10)";
    assertThat(session.execute(sql, 11)).isZero();
    PlanKey key = new PlanKey(sql, Dialect.STANDARD, List.of(Type.INT64));
    Plan first = db.engine().plans().get(key);
    session.execute("INSERT INTO t (id, n) VALUES (11, 1), (0, NULL)");
    assertThat(session.execute(sql, 11) + session.execute(sql, 11) + session.execute(sql, 0))
        .isEqualTo(3);
    assertThat(db.engine().plans().get(key)).isNotNull().isSameAs(first);
    String atMost = "DELETE FROM t WHERE id = (SELECT MAX(id) FROM t) + ?";
    assertThat(session.execute(atMost, 0) + session.execute(atMost, 0)).isEqualTo(2);
    session.execute("CREATE OR REPLACE TABLE t LIKE t AS SELECT 12, 5, NULL");
    assertThat(rows("EXPLAIN ANALYZE " + sql, 12)).hasSize(1);
    session.execute(sql, 12);
    assertThat(rows("SELECT n FROM t")).containsExactly("[7]");
  }

  @Test
  void aMergeOnFalseComparesNoRows() {
    String sql = "EXPLAIN MERGE t USING t s ON FALSE WHEN NOT MATCHED THEN INSERT ROW";
    assertThat(rows(sql + " WHEN NOT MATCHED BY SOURCE THEN DELETE").get(0)).doesNotContain("JOIN");
  }

  @Test
  void aGoogleSqlLiteralKeepsItsDigitsInADecimalColumn() {
    session.set("dialect", "googlesql");
    for (String sql :
        List.of(
            "CREATE TABLE d (k INT64, n NUMERIC DEFAULT %s)",
            "INSERT d VALUES (1, %s), (2, DEFAULT), (3, 1e2)",
            "INSERT d VALUES (2 + 2, %s)",
            "INSERT d SELECT id, %s FROM t ORDER BY 2 LIMIT 1",
            "UPDATE d SET n = %s WHERE n = 100")) {
      session.execute(sql.formatted("-12345678901.123456789"));
    }
    assertThat(rows("SELECT n, COUNT(*) FROM d GROUP BY n"))
        .containsExactly("[-12345678901.123456789, 5]");
    assertFails("22003", "INSERT d VALUES (1, 1e40)");
  }

  @Test
  void aDefaultKeepsItsDialect() {
    session.execute("#standardSQL\nALTER TABLE t ADD s STRING DEFAULT \"a\\tb\"");
    session.execute("INSERT INTO t (id) VALUES (0)");
    assertThat(rows("SELECT DISTINCT s FROM t")).containsExactly("[a\tb]");
  }

  @Test
  void concurrentTransfersKeepTheSum() throws Exception {
    String sum = "SELECT COUNT(*), SUM(n) FROM t";
    List<Callable<Void>> workers = new ArrayList<>();
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      workers.add(
          () -> {
            try (Session own = db.session()) {
              for (int i = 0; i < 25; i++) {
                int from = 1 + random.nextInt(10);
                retry(own, transfer(random.nextInt(8), from, from % 10 + 1));
                assertThat(rows(own.query(sum))).containsExactly("[10, 1000]");
              }
            }
            return null;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(workers.size());
    try {
      for (Future<Void> worker : threads.invokeAll(workers)) {
        worker.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  private static List<String> transfer(int form, int from, int to) {
    return switch (form) {
      case 0 -> List.of("ALTER TABLE t ALTER n TYPE INT64 USING n + IF(id = 1, 9, -1)");
      case 1, 2 ->
          List.of(
              "MERGE t USING (VALUES (%d, -3), (%d, 3)) s(k, d) ON id = k WHEN MATCHED THEN UPDATE SET n = n + d"
                  .formatted(from, to));
      case 3 ->
          List.of(
              "BEGIN",
              "INSERT INTO t (id, n) SELECT -id, n FROM t WHERE id = " + from,
              "DELETE FROM t WHERE id = " + from,
              "UPDATE t SET id = -id WHERE id < 0",
              "COMMIT");
      default ->
          List.of(
              "BEGIN",
              "UPDATE t SET n = n - 5 WHERE id = " + from,
              "UPDATE t SET n = n + 5 WHERE id = " + to,
              "COMMIT");
    };
  }

  /** A conflict means that another has committed, so this ends. */
  private static void retry(Session session, List<String> statements) {
    while (true) {
      try {
        statements.forEach(session::execute);
        return;
      } catch (SlotwiseException e) {
        if (!e.sqlState().equals("40001")) {
          throw e;
        }
        assertThat(session.inTransaction()).isFalse();
      }
    }
  }

  private String counts(String sql) throws IOException {
    long rows = session.execute(sql);
    JsonNode query =
        new ObjectMapper()
            .readTree(session.lastStatistics().orElseThrow().toJson())
            .at("/statistics/query");
    assertThat(query.get("numDmlAffectedRows").asLong()).isEqualTo(rows);
    return (query.get("statementType") + " " + rows + " " + query.get("dmlStats"))
        .replace("\"", "");
  }
}
