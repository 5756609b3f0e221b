package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.plan.PlanKey;
import dev.slotwise.planner.text.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanReuseTest extends ApiFixture {
  private Plan kept(String sql) {
    return db.engine().plans().get(new PlanKey(sql, Dialect.STANDARD, List.of()));
  }

  @Test
  void aPlanLastsUntilItsTableChanges() {
    String sql = "SELECT MAX(x), COUNT(x), COUNT(*) FROM t";
    session.execute("CREATE TABLE t AS SELECT 1 AS x");
    assertThat(rows(sql)).containsExactly("[1, 1, 1]");
    Plan first = kept(sql);
    session.execute("CREATE TABLE other (y INT64)");
    assertThat(rows(db.session().query(sql))).containsExactly("[1, 1, 1]");
    assertThat(kept(sql)).isNotNull().isSameAs(first);

    session.execute("INSERT INTO t VALUES (2), (NULL)");
    assertThat(kept(sql)).isNull();
    assertThat(rows(sql)).containsExactly("[2, 2, 3]");
    session.execute("DROP TABLE t");
    assertFails("42P01", sql);
    assertThat(usedBytes()).isZero();
  }

  @Test
  void aPreparedStatementFollowsViewsAndTypes() {
    session.execute("CREATE VIEW v AS SELECT 1 AS x");
    Prepared query = session.prepare("SELECT x + ? FROM v");
    assertThat(query.parameterCount()).isEqualTo(1);
    assertThat(rows(query.query(1))).containsExactly("[2]");
    assertThat(rows(query.query(0.5))).containsExactly("[1.5]");
    assertThat(rows(query.query((Object) null))).containsExactly("[NULL]");
    session.execute("CREATE OR REPLACE VIEW v AS SELECT 10 AS x");
    assertThat(rows(query.query(1))).containsExactly("[11]");
    assertFails("42601", () -> session.prepare("SELECT ? FROM FROM"));
  }

  @Test
  void aRepeatedInsertSeesWhatItWrote() {
    session.execute("CREATE TABLE t (n INT64)");
    Prepared counting = session.prepare("INSERT INTO t SELECT COUNT(*) FROM t");
    Prepared constant = session.prepare("INSERT INTO t VALUES (?)");
    for (int i = 0; i < 2; i++) {
      counting.execute();
      constant.execute(9);
    }
    assertThat(rows("SELECT n FROM t ORDER BY n")).containsExactly("[0]", "[2]", "[9]", "[9]");
    session.execute("CREATE OR REPLACE TABLE t (n FLOAT64)");
    constant.execute(9);
    assertThat(rows("SELECT n / 2 FROM t")).containsExactly("[4.5]");
  }

  @Test
  void aChangedFileIsReadAgain(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "x\n1\n");
    String sql = "SELECT MAX(x) FROM '" + file + "'";
    assertThat(rows(sql)).containsExactly("[1]");
    Plan first = kept(sql);
    assertThat(rows(sql)).containsExactly("[1]");
    assertThat(kept(sql)).isNotNull().isSameAs(first);
    Files.writeString(file, "x\n1\n2.5\n");
    assertThat(rows(sql)).containsExactly("[2.5]");
    Files.delete(file);
    assertThatThrownBy(() -> rows(sql)).hasMessageContaining("a.csv");
  }

  @Test
  void theDialectAndTheZoneAreNotMixedUp() {
    String sql =
        "SELECT \"x\", CAST(TIMESTAMP '2024-01-01 00:00:00+00' AS DATETIME) FROM (SELECT 1 AS x)";
    assertThat(rows(sql)).containsExactly("[1, 2024-01-01 00:00:00]");
    session.set("time_zone", "+05:30");
    assertThat(rows(sql)).containsExactly("[1, 2024-01-01 05:30:00]");
    session.set("dialect", "googlesql");
    assertThat(rows(sql)).containsExactly("[x, 2024-01-01 05:30:00]");
  }

  @Test
  void theCacheIsBoundedAndCanBeTurnedOff() {
    rows("SELECT 1");
    Plan plan = kept("SELECT 1");
    for (int i = 0; i < 5000; i++) {
      PlanKey key = new PlanKey("SELECT 1 -- " + i, Dialect.STANDARD, List.of());
      db.engine().plans().put(Plan.of(key, plan.statement()));
    }
    assertThat(db.engine().plans().size()).isEqualTo(512);
    session.execute("SET plan_cache = false");
    rows("SELECT 2");
    assertThat(kept("SELECT 2")).isNull();
  }
}
