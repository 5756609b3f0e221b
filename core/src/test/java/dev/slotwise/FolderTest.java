package dev.slotwise;

import static dev.slotwise.ApiFixture.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.table.TableStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FolderTest extends FolderFixture {
  @Test
  void aCopyMadeWhileTheEngineRunsHasEveryCommitAndNothingElse() throws IOException {
    run("CREATE TABLE t AS SELECT 1 AS n; INSERT INTO t VALUES (2); BEGIN");
    run("INSERT INTO t SELECT x FROM generate_series(3, 40000) r(x)");
    Path copy = parent.resolve("copy");
    for (Path file : files()) {
      Path target = copy.resolve(folder.relativize(file));
      Files.createDirectories(target.getParent());
      // Opening a lock file would release its lock.
      Files.write(
          target,
          file.getFileName().toString().startsWith("lock")
              ? new byte[0]
              : Files.readAllBytes(file));
    }
    Files.writeString(copy.resolve("journal-1.jsonl"), "{\"op\":\"dro", StandardOpenOption.APPEND);
    Files.writeString(copy.resolve("journal-2.jsonl"), "{");
    Files.writeString(copy.resolve("notes.txt"), "mine");
    folder = copy;
    assertThat(segments()).hasSizeGreaterThan(2);
    open();
    assertThat(segments()).hasSize(2);
    assertThat(copy.resolve("journal-2.jsonl")).doesNotExist();
    assertThat(copy.resolve("notes.txt")).exists();
    run("INSERT INTO t VALUES (3)");
    open();
    assertThat(rows("SELECT n FROM t ORDER BY n")).containsExactly("[1]", "[2]", "[3]");
  }

  @Test
  void renamesAndDropsLast() {
    run(
        """
        CREATE SCHEMA a; CREATE TABLE a.`/tmp/x` AS SELECT 1 AS n; CREATE VIEW a.v AS SELECT 2 AS n;
        CREATE FUNCTION a.f(x INT64) AS (x + 1); ALTER SCHEMA a RENAME TO b;
        CREATE TABLE one AS SELECT 1 AS n; CREATE TABLE two AS SELECT 2 AS n; CREATE VIEW gone AS SELECT 1;
        BEGIN; ALTER TABLE one RENAME TO spare; ALTER TABLE two RENAME TO one;
        ALTER TABLE spare RENAME TO Two; DROP VIEW gone; CREATE TABLE gone (n INT64); COMMIT;
        CREATE SCHEMA c; CREATE TABLE c.t AS SELECT 1 AS n; DROP SCHEMA c CASCADE;
        CREATE TEMP TABLE scratch AS SELECT 1 AS n""");
    open();
    assertThat(rows("SELECT table_schema, table_name FROM information_schema.tables ORDER BY 1, 2"))
        .containsExactly("[b, /tmp/x]", "[b, v]", "[main, Two]", "[main, gone]", "[main, one]");
    assertThat(rows("SELECT one.n, two.n, b.f(v.n) FROM one, two, b.v"))
        .containsExactly("[2, 1, 3]");
    assertThat(segments())
        .hasSize(3)
        .allMatch(file -> file.getFileName().toString().matches("\\d+-\\d+\\.parquet"));
  }

  @Test
  void aFunctionOfTheHostIsNotKept() {
    db.register("one", List.of(), SqlType.INT64, arguments -> 1L);
    assertThat(rows("SELECT one()")).containsExactly("[1]");
    open();
    assertFails("42883", () -> rows("SELECT one()"));
  }

  @Test
  void anotherToolReadsTheSegments() throws SQLException {
    run(
        "CREATE TABLE t AS SELECT x, 'v' || CAST(MOD(x, 3) AS STRING) AS s FROM generate_series(1, 1000) r(x)");
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckDb.createStatement();
        ResultSet found =
            statement.executeQuery(
                "SELECT SUM(x), MAX(s) FROM '" + folder + "/segments/1-*.parquet'")) {
      found.next();
      assertThat(found.getLong(1) + found.getString(2)).isEqualTo("500500v2");
    }
  }

  @Test
  void aTableLargerThanMemoryIsWrittenChangedAndReadWithoutSpilling() {
    reopen(builder().memoryLimit("16MB"));
    run(
        "CREATE TABLE t AS SELECT x, REPEAT('x', 150) || CAST(x AS STRING) AS s FROM generate_series(1, 240000) r(x)");
    run("DELETE FROM t WHERE MOD(x, 10) = 0");
    String query = "SELECT COUNT(*), SUM(x), SUM(CAST(SUBSTR(s, 151) AS INT64)) FROM t";
    assertThat(rows(query)).containsExactly("[216000, 25920000000, 25920000000]");
    reopen(builder().memoryLimit("16MB"));
    assertThat(rows(query)).containsExactly("[216000, 25920000000, 25920000000]");
    assertThat(db.engine().spillSpace().bytesOnDisk()).isZero();
  }

  @Test
  void largeSegmentsAreReadUnderASmallLimit() {
    run(
        "CREATE TABLE t AS SELECT x, CAST(x AS DECIMAL(9,2)) AS d, REPEAT('x', 60) || CAST(x AS STRING) AS s FROM generate_series(1, 120000) r(x)");
    run("DELETE FROM t WHERE MOD(x, 10) = 0; ALTER TABLE t ADD COLUMN k INT64 DEFAULT 2");
    run("ALTER TABLE t ALTER COLUMN d SET DATA TYPE DECIMAL(30,2)");
    reopen(builder().memoryLimit("16MB"));
    run("DELETE FROM t WHERE s LIKE '%x119999'");
    assertThat(rows("SELECT SUM(k), SUM(d), SUM(CAST(SUBSTR(s, 61) AS INT64)) FROM t"))
        .containsExactly("[215998, 6479880001.00, 6479880001]");
  }

  @Test
  void aWarmQueryNeedsNoFile() throws IOException {
    run("CREATE TABLE t AS SELECT x, MOD(x, 7) AS m FROM generate_series(1, 1000) r(x)");
    open();
    assertThat(rows("SELECT SUM(x) FROM t")).containsExactly("[500500]");
    Path segment = segments().get(0);
    Files.delete(segment);
    assertThat(rows("SELECT SUM(x) FROM t")).containsExactly("[500500]");
    assertFails("58030", () -> rows("SELECT SUM(m) FROM t"))
        .hasMessageContaining(segment + "' is missing");
    run("DROP TABLE t");
  }

  @Test
  void statisticsAreKept() {
    run(
        "CREATE TABLE t AS SELECT x, MOD(x, 50) AS m, IF(x > 10, NULL, 'a') AS s FROM generate_series(1, 5000) r(x)");
    for (int i = 0; i < 5; i++) {
      run(
          "INSERT INTO t SELECT x, x, 'b' FROM generate_series(%d, %d) r(x)"
              .formatted(6000 + 40 * i, 6039 + 40 * i));
    }
    run("DELETE FROM t WHERE x = 3");
    Supplier<TableStatistics> statistics =
        () -> db.engine().folder().state().tables().get(0).statistics();
    TableStatistics before = statistics.get();
    open();
    assertThat(statistics.get()).isEqualTo(before);
    assertThat(
            rows(
                "SELECT SUM(total_rows), SUM(deleted_rows), COUNT(file_name) FROM information_schema.segments"))
        .containsExactly("[5200, 1, " + segments().size() + "]");
    assertThat(before.columns().get(1).distinct()).isEqualTo(250);
  }

  @Test
  void aFileGoesWhenItsLastReaderDoes() {
    run("CREATE TABLE t AS SELECT x FROM generate_series(1, 5000) r(x)");
    List<Path> first = segments();
    Session reader = db.session();
    reader.begin();
    run("DELETE FROM t WHERE x > 100");
    awaitCompaction();
    assertThat(segments()).hasSize(first.size() + 1);
    assertThat(ApiFixture.rows(reader.query("SELECT SUM(x) FROM t"))).containsExactly("[12502500]");
    reader.close();
    assertThat(segments()).hasSize(1).doesNotContainAnyElementsOf(first);
    run("DROP TABLE t");
    assertThat(segments()).isEmpty();
  }

  @Test
  void smallCommitsLeaveFewFilesAndAShortJournal() throws IOException {
    run("CREATE TABLE t (n INT64)");
    for (int i = 0; i < 40; i++) {
      session.execute("INSERT INTO t VALUES (?)", i);
      run(
          "CREATE OR REPLACE VIEW v AS SELECT %d AS n /* %s */ FROM t"
              .formatted(i, "x".repeat(20_000)));
    }
    session.transaction(
        () ->
            IntStream.range(40, 300).forEach(i -> session.execute("INSERT INTO t VALUES (?)", i)));
    awaitCompaction();
    assertThat(segments()).hasSizeLessThan(16);
    List<Path> journals = files().stream().filter(f -> f.toString().endsWith(".jsonl")).toList();
    assertThat(journals).hasSize(1);
    assertThat(Files.size(journals.get(0))).isLessThan(400_000);
    open();
    assertThat(rows("SELECT COUNT(*), SUM(n), (SELECT MAX(n) FROM v) FROM t"))
        .containsExactly("[300, 44850, 39]");
  }

  @Test
  void definitionsThatDoNotFitAreDormantAndKept() {
    reopen(builder().slots(8));
    run(
        """
        CREATE RESERVATION small OPTIONS (slot_capacity = 1);
        CREATE RESERVATION big OPTIONS (slot_capacity = 4);
        CREATE ASSIGNMENT big.a OPTIONS (assignee = 'projects/etl');
        CREATE WAREHOUSE w OPTIONS (size = 'X-Small', max_clusters = 3)""");
    List<String> ddl = db.workloads().ddl();
    open();
    assertThat(db.workloads().ddl()).containsExactlyInAnyOrderElementsOf(ddl);
    String inEffect = "SELECT reservation_name FROM information_schema.reservations ORDER BY 1";
    assertThat(rows(inEffect)).containsExactly("[small]");
    assertFails("53400", () -> run("SET warehouse = 'w'")).hasMessageContaining("not in effect");
    assertFails("53400", () -> run("ALTER RESERVATION big SET OPTIONS (slot_capacity = 3)"));
    assertFails("42P07", () -> run("CREATE RESERVATION big OPTIONS (slot_capacity = 1)"));
    Session etl = db.session("etl");
    assertThat(etl.submit("SELECT 1").warnings()).hasSize(3);
    assertThat(etl.submit("SELECT 1").warnings())
        .singleElement()
        .asString()
        .contains("big.a", "slots=2");
    run("CREATE RESERVATION none_yet OPTIONS (slot_capacity = 0); DROP RESERVATION none_yet");
    reopen(builder().slots(8));
    assertThat(db.workloads().ddl()).containsExactlyInAnyOrderElementsOf(ddl);
    assertThat(rows(inEffect)).containsExactly("[big]", "[small]");
    open();
    run("ALTER RESERVATION big SET OPTIONS (slot_capacity = 1); DROP WAREHOUSE w");
    assertThat(rows("SELECT COUNT(*) FROM information_schema.assignments")).containsExactly("[1]");
    open();
    assertThat(db.workloads().ddl()).hasSize(3);
  }

  @Test
  void aFolderInUseOrOfOtherFilesIsRefused() throws IOException {
    assertFails("55006", builder()::open).hasMessageContaining(folder.toString());
    assertFails("58030", builder().directory(folder.resolve("manifest"))::open)
        .hasMessageContaining("is a file");
    assertFails("58030", builder().directory(parent)::open)
        .hasMessageContaining("is not a Slotwise database");
    try (Stream<Path> entries = Files.list(parent)) {
      assertThat(entries).containsExactly(folder);
    }
  }

  @Test
  void aRestrictedSessionCannotReachTheFiles() {
    reopen(builder().set("allowed_paths", parent.toString()));
    run("CREATE TABLE t AS SELECT 1 AS n; SET restricted = true");
    assertFails("42501", () -> rows("SELECT * FROM '" + segments().get(0) + "'"));
  }

  @Test
  void anInterruptDoesNotBreakOffACommit() {
    run("BEGIN; CREATE TABLE v AS SELECT 1 AS n");
    Thread.currentThread().interrupt();
    try {
      session.commit();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    open();
    assertThat(rows("SELECT n FROM v")).containsExactly("[1]");
  }
}
