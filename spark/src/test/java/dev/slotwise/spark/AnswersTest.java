package dev.slotwise.spark;

import static dev.slotwise.spark.Queries.assertFails;
import static dev.slotwise.spark.Queries.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.exec.run.Executor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares answers with those of the embedded engine, under each way of dividing the work. */
class AnswersTest extends LocalFixture {
  private static final String ROWS =
      "SELECT x AS id, NULLIF(x * 7 % 97, 3) AS k, x * 31 % 1000 AS v, CONCAT('row number ', CAST(x % 5000 AS STRING)) AS s"
          + " FROM generate_series(1, 20000) r(x)";

  @ParameterizedTest(name = "broadcast {0}, driver {1}, spilling {2}")
  @CsvSource({"64MB, 0, false", "0, 0, true", "64MB, 16KB, false"})
  void stepsThatNeedAWholeStage(
      String broadcast, String driver, boolean spills, @TempDir Path folder) throws IOException {
    String before = System.getProperty(Executor.FORCE_SPILL, "false");
    try (Slotwise local = Slotwise.builder().memoryLimit("256MB").open();
        Slotwise remote =
            engine()
                .set("spark.slotwise.broadcastLimit", broadcast)
                .set("spark.slotwise.driverLimit", driver)
                .set("spark.slotwise.taskSize", "1MB")
                .open();
        Session expected = local.session();
        Session actual = remote.session()) {
      // The executors' engine is made by the first task.
      System.setProperty(Executor.FORCE_SPILL, Boolean.toString(spills));
      expected.execute("COPY (%s) TO '%s/f.parquet' (ROW_GROUP_SIZE 4096)".formatted(ROWS, folder));
      expected.execute(
          "COPY (SELECT x AS id, NULLIF(x * 2, 8) AS k FROM generate_series(1, 200) r(x)) TO '%s/g.parquet'"
              .formatted(folder));
      for (Session session : List.of(expected, actual)) {
        session.execute("CREATE VIEW f AS SELECT * FROM '%s/f.parquet'".formatted(folder));
        session.execute("CREATE VIEW g AS SELECT * FROM '%s/g.parquet'".formatted(folder));
        session.execute("CREATE TABLE m AS " + ROWS);
      }
      for (String sql : Files.readAllLines(Path.of("src/test/resources/whole-stage.sql"))) {
        if (!sql.startsWith("--")) {
          assertThat(rows(actual, sql)).as(sql).isEqualTo(rows(expected, sql));
        }
      }
    } finally {
      System.setProperty(Executor.FORCE_SPILL, before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv", "csv.gz", "json", "arrow"})
  void tasksWriteOneFileInOrder(String ending, @TempDir Path folder) {
    String file = "'" + folder.resolve("out." + ending) + "'";
    String sorted = "SELECT * FROM (" + ROWS + ") ORDER BY s, id";
    try (Slotwise local = Slotwise.builder().slots(1).memoryLimit("256MB").open();
        Slotwise remote = engine().set("spark.slotwise.taskSize", "1MB").open();
        Session expected = local.session();
        Session actual = remote.session()) {
      actual.execute("COPY (%s) TO %s".formatted(sorted, file));
      List<String> all = rows(expected, sorted);
      assertThat(rows(expected, "SELECT * FROM " + file)).isEqualTo(all);
      assertThat(rows(actual, "SELECT * FROM " + file)).isEqualTo(all);
      assertThat(folder.toFile().list()).containsExactly("out." + ending);
    }
  }

  @Test
  void aDatabaseKeepsWhatTasksWriteAndSkipsWhatIsDeleted(@TempDir Path folder) {
    List<String> statements =
        List.of(
            "CREATE TABLE t AS " + ROWS,
            "INSERT INTO t SELECT id + 20000, k, v, s FROM t",
            "DELETE FROM t WHERE id % 3 = 0",
            "ALTER TABLE t ADD COLUMN extra INT64 DEFAULT 5",
            "BEGIN",
            "INSERT INTO t VALUES (0, 1, 2, 'not yet in a file', 7)",
            "UPDATE t SET v = v + 1 WHERE id > 30000 OR id = 0",
            "COMMIT");
    String summary = "SELECT COUNT(*), SUM(id), SUM(v), SUM(extra), COUNT(k), MAX(s) FROM t";
    List<String> expected;
    try (Slotwise local = Slotwise.builder().memoryLimit("256MB").open();
        Slotwise remote = engine().directory(folder).open();
        Session session = remote.session()) {
      Session embedded = local.session();
      statements.forEach(
          sql -> assertThat(session.execute(sql)).as(sql).isEqualTo(embedded.execute(sql)));
      expected = rows(embedded, summary);
      assertThat(rows(session, summary)).isEqualTo(expected);
      assertFails(
          "22012", () -> session.execute("INSERT INTO t (id) SELECT DIV(1, id - 19999) FROM t"));
    }
    try (Slotwise reopened = Slotwise.builder().memoryLimit("256MB").directory(folder).open()) {
      assertThat(rows(reopened.session(), summary)).isEqualTo(expected);
      assertThat(folder.resolve("segments").toFile().list())
          .allMatch(name -> name.endsWith(".parquet"));
    }
  }

  @Test
  void columnsFromPathsKeepThePathAsItWasGiven() throws IOException {
    Path folder = Files.createDirectories(Path.of("target/spark-files/year=2024"));
    Files.writeString(folder.resolve("a.csv"), "n\n1\n2\n");
    try (Slotwise db = engine().open()) {
      assertThat(
              rows(
                  db.session(),
                  "SELECT SUM(n), year, filename FROM read_csv('target/spark-files/*/a.csv', filename => true) GROUP BY 2, 3"))
          .containsExactly("[3, 2024, target/spark-files/year=2024/a.csv]");
    }
  }
}
