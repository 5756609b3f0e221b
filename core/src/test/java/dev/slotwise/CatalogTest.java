package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CatalogTest extends ApiFixture {
  @Test
  void namesHaveUpToThreePartsInAnyCase() {
    session.execute("CREATE TABLE Plain AS SELECT 1 AS x");
    assertThat(rows("SELECT * FROM PLAIN, main.plain b, Slotwise.Main.pLain c"))
        .containsExactly("[1, 1, 1]");

    assertFails("42704", "CREATE TABLE pub.samples.words (w STRING)")
        .hasMessageContaining("CREATE SCHEMA pub.samples");
    session.execute("CREATE SCHEMA pub.samples");
    session.execute("CREATE VIEW `pub.samples.Words` AS SELECT x + 1 AS y FROM plain");
    assertThat(rows("SELECT y FROM PUB.samples.words")).containsExactly("[2]");
    assertFails("42P01", "SELECT * FROM words");

    assertThat(session.datasets())
        .extracting(Dataset::toString)
        .containsExactly("pub.samples", "slotwise.main");
    Dataset.Table view = session.datasets().get(0).tables().get(0);
    assertThat(view.name()).isEqualTo("Words");
    assertThat(view.isView()).isTrue();
    assertThat(view.columns()).extracting(Column::name).containsExactly("y");
  }

  @Test
  void aTakenNameFailsOrIsKeptOrReplaced() {
    assertThat(session.execute("CREATE TABLE t AS SELECT 1 AS x")).isEqualTo(1);
    assertFails("42P07", "CREATE TABLE T (y INT64)");
    assertFails("42P07", "CREATE OR REPLACE VIEW t AS SELECT 1 AS x");
    assertThat(session.execute("CREATE TABLE IF NOT EXISTS t AS SELECT 2 AS x")).isZero();
    session.execute("CREATE OR REPLACE TABLE t AS SELECT x + 10 AS x FROM t");
    assertThat(rows("SELECT x FROM t")).containsExactly("[11]");
  }

  @Test
  void dropMindsTheKindAndTheContents() {
    session.execute("CREATE SCHEMA s");
    session.execute("CREATE TABLE s.t AS SELECT x FROM generate_series(1, 100000) r(x)");
    assertFails("42000", "DROP VIEW s.t").hasMessageContaining("DROP TABLE");
    assertFails("42000", "DROP SCHEMA s").hasMessageContaining("CASCADE");
    assertFails("42000", "DROP SCHEMA main");
    session.execute("DROP SCHEMA S CASCADE");
    assertFails("42P01", "DROP TABLE s.t");
    session.execute("DROP TABLE IF EXISTS s.t");
    assertThat(usedBytes()).isZero();
  }

  @Test
  void aFailedStatementChangesNothing() {
    session.execute("CREATE TABLE t (x INT64 NOT NULL)");
    session.execute("INSERT INTO t VALUES (7)");
    String failsLate = "SELECT DIV(1, x - 300000) AS x FROM generate_series(1, 300000) r(x)";
    assertFails("22012", "INSERT INTO t " + failsLate);
    assertFails("22012", "CREATE OR REPLACE TABLE t AS " + failsLate);
    assertFails("22012", "CREATE TABLE u AS " + failsLate);
    assertFails("23502", "INSERT INTO t SELECT NULLIF(x, 5) FROM generate_series(1, 9) r(x)");
    assertThat(rows("SELECT x FROM t")).containsExactly("[7]");
    assertFails("42P01", "SELECT * FROM u");
    session.execute("DROP TABLE t");
    assertThat(usedBytes()).isZero();
  }

  @Test
  void aViewThatReachesItselfIsAnError() {
    session.execute("CREATE VIEW v AS SELECT 1 AS x");
    assertThatThrownBy(
            () -> {
              session.execute("CREATE OR REPLACE VIEW v AS SELECT x FROM v");
              session.execute("SELECT * FROM v");
            })
        .isInstanceOfSatisfying(
            SlotwiseException.class, e -> assertThat(e.sqlState()).matches("(42|54).*"));
  }

  @Test
  void aReaderKeepsItsSnapshot() {
    session.execute("CREATE TABLE t AS SELECT x FROM generate_series(1, 2000000) r(x)");
    Cursor cursor = session.query("SELECT x FROM t").cursor();
    session.execute("INSERT INTO t VALUES (5)");
    session.execute("DROP TABLE t");
    long sum = 0;
    while (cursor.next()) {
      sum += cursor.getLong(0);
    }
    assertThat(sum).isEqualTo(2_000_001_000_000L);
    assertThat(usedBytes()).isZero();
  }

  @Test
  void concurrentInsertsAreWholeAndAllKept() {
    session.execute("CREATE TABLE t (x INT64)");
    Prepared insert = session.prepare("INSERT INTO t SELECT x FROM generate_series(1, 1000) r(x)");
    IntStream.range(0, 40)
        .parallel()
        .forEach(
            unused -> {
              assertThat(insert.execute()).isEqualTo(1000);
              assertThat(rows("SELECT MOD(SUM(x), 500500) FROM t")).containsExactly("[0]");
            });
    assertThat(rows("SELECT COUNT(*) FROM t")).containsExactly("[40000]");
  }
}
