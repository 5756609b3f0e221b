package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class TemporaryTableTest {
  @Test
  void belongsToOneSessionAndEndsWithIt() {
    try (Slotwise db = EngineConfiguration.ONE_SLOT.open();
        Session other = db.session()) {
      other.execute("CREATE TABLE t AS SELECT 1 AS a");
      try (Session own = db.session()) {
        assertThat(sum(own)).isEqualTo(1);
        own.execute("CREATE TEMP TABLE t AS SELECT a + 9 AS a FROM t");
        own.execute("INSERT INTO t VALUES (10)");
        assertThat(sum(own)).isEqualTo(20);
        assertThat(sum(other)).isEqualTo(1);
        own.execute("DROP TABLE t");
        assertThat(sum(own)).isEqualTo(1);

        other.execute("DROP TABLE t");
        own.execute("CREATE TEMPORARY TABLE t AS SELECT a FROM generate_series(1, 9000) g(a)");
        assertThat(assertThrows(SlotwiseException.class, () -> sum(other)).sqlState())
            .isEqualTo("42P01");
        assertThat(
                assertThrows(
                    SlotwiseException.class, () -> own.execute("CREATE TEMP TABLE d.t (a INT64)")))
            .hasMessageContaining("in no dataset");
      }
      assertThat(db.engine().arbiter().usedBytes()).isZero();
    }
  }

  private static long sum(Session session) {
    try (Result result = session.query("SELECT SUM(a) FROM t")) {
      return result.iterator().next().getLong(0);
    }
  }
}
