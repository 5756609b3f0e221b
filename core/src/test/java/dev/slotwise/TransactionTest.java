package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransactionTest extends ApiFixture {
  private final Session other = db.session();

  @BeforeEach
  void fill() {
    session.execute("CREATE TABLE t AS SELECT x AS id, 0 AS n FROM generate_series(1, 3) r(x)");
  }

  private static void run(Session in, String script) {
    in.script(script).forEach(Prepared::execute);
  }

  private void awaitCompaction() {
    db.engine().compactor().idle().join();
  }

  @Test
  void eachSessionKeepsItsSnapshotThroughBothCaches() {
    String count = "SELECT COUNT(*) FROM t";
    run(session, "SET use_query_cache = true; BEGIN");
    run(other, "SET use_query_cache = true; INSERT INTO t VALUES (4, 0); CREATE TABLE u (n INT64)");
    for (int twice = 0; twice < 2; twice++) {
      assertThat(rows(count)).containsExactly("[3]");
      assertThat(rows(other.query(count))).containsExactly("[4]");
    }
    assertFails("42P01", "SELECT * FROM u");
    run(session, "DELETE FROM t WHERE id < 3");
    assertThat(rows(count)).containsExactly("[1]");
    assertThat(rows(other.query(count))).containsExactly("[4]");
    run(session, "COMMIT");
    assertThat(rows(other.query(count))).containsExactly("[2]");
    run(session, "BEGIN");
    run(other, "DROP TABLE t");
    assertThat(rows("SELECT id FROM t ORDER BY id")).containsExactly("[3]", "[4]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          INSERT INTO t VALUES (4, 0)        | INSERT INTO t VALUES (5, 0)        | 1:0 2:0 3:0 4:0 5:0
          UPDATE t SET n = 1 WHERE id = 1    | UPDATE t SET n = 2 WHERE id = 2    | 1:1 2:2 3:0
          DELETE FROM t WHERE id < 3         | DELETE FROM t WHERE id = 3; INSERT INTO t VALUES (5, 0) | 5:0
          TRUNCATE TABLE t                   | INSERT INTO t VALUES (5, 0)        | 5:0
          INSERT INTO t VALUES (4, 0)        | TRUNCATE TABLE t                   | 4:0
          CREATE TABLE a (n INT64)           | CREATE TABLE b (n INT64)           | 1:0 2:0 3:0
          UPDATE t SET n = 1 WHERE id = 9    | ALTER TABLE t ADD COLUMN c INT64   | 1:0 2:0 3:0
          """)
  void changesToDifferentThingsBothCommit(String mine, String theirs, String expected) {
    run(session, "BEGIN; " + mine);
    run(other, theirs);
    session.commit();
    assertThat(rows("SELECT STRING_AGG(FORMAT('%d:%d', id, n), ' ' ORDER BY id) FROM t"))
        .containsExactly("[" + expected + "]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UPDATE t SET n = 1 WHERE id = 1     | UPDATE t SET n = 2 WHERE id = 1
          UPDATE t SET n = 1 WHERE id = 1     | TRUNCATE TABLE t
          TRUNCATE TABLE t                    | DELETE FROM t WHERE id = 2
          INSERT INTO t VALUES (4, NULL)      | ALTER TABLE t ALTER COLUMN n SET NOT NULL
          ALTER TABLE t DROP COLUMN n         | INSERT INTO t VALUES (4, 0)
          INSERT INTO t VALUES (4, 0)         | DROP TABLE t
          INSERT INTO t VALUES (4, 0)         | ALTER TABLE t RENAME TO u
          INSERT INTO t VALUES (4, 0)         | CREATE OR REPLACE TABLE t (id INT64, n INT64)
          DROP TABLE t                        | INSERT INTO t VALUES (4, 0)
          CREATE TABLE a (n INT64)            | CREATE VIEW A AS SELECT 1 AS n
          CREATE FUNCTION f() AS (1)          | CREATE FUNCTION f() AS (2)
          CREATE SCHEMA d                     | CREATE SCHEMA d
          CREATE TABLE s.a (n INT64)          | DROP SCHEMA s
          DROP SCHEMA s                       | CREATE TABLE s.a (n INT64)
          """)
  void theSecondOfTwoConflictingChangesIsUndoneAsAWhole(String mine, String theirs) {
    run(session, "CREATE SCHEMA s; BEGIN; CREATE TABLE mark (n INT64)");
    run(session, "CREATE TEMP TABLE own (n INT64); " + mine);
    run(other, theirs);
    assertFails("40001", "COMMIT").hasMessageContaining("concurrent transaction");
    assertThat(session.inTransaction()).isFalse();
    assertFails("42P01", "SELECT * FROM mark");
    assertFails("42P01", "SELECT * FROM own");
  }

  @Test
  void mergesCauseNoConflictAndHideNone() {
    run(session, "CREATE TABLE big AS SELECT x FROM generate_series(1, 20000) r(x)");
    Session late = db.session();
    run(session, "BEGIN; DELETE FROM big WHERE x IN (3, 19999)");
    run(late, "BEGIN; DELETE FROM big WHERE x = 7");
    run(other, "DELETE FROM big WHERE MOD(x, 2) = 0");
    awaitCompaction();
    run(other, "DELETE FROM big WHERE x BETWEEN 5 AND 19995");
    awaitCompaction();
    session.commit();
    assertFails("40001", late::commit);
    assertThat(rows("SELECT x FROM big ORDER BY x")).containsExactly("[1]", "[19997]");
  }

  @Test
  void closingASessionRollsBackAndFreesItsRows() {
    run(session, "DROP TABLE t");
    awaitCompaction();
    long before = usedBytes();
    run(other, "BEGIN; CREATE TABLE u AS SELECT x FROM generate_series(1, 50000) r(x)");
    assertThat(usedBytes()).isGreaterThan(before);
    other.close();
    assertThat(usedBytes()).isEqualTo(before);
    assertFails("42P01", "SELECT * FROM u");
  }
}
