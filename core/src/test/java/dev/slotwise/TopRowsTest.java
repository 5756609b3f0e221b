package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A top-N skips pieces by their statistics, which may be loose, absent or of another type. */
class TopRowsTest extends FolderFixture {
  @Test
  void ofAChangedTable() {
    run(
        """
        CREATE TABLE t AS
          SELECT id, IF(MOD(id, 100000) = 7, NULL, id) AS v,
            IF(id = 150000, CAST('nan' AS FLOAT64), id / 2) AS f, CAST(id AS DECIMAL(12, 2)) AS d
          FROM generate_series(1, 300000) AS g(id);
        DELETE FROM t WHERE id < 5 OR id > 299990;
        ALTER TABLE t ADD w INT64 DEFAULT 50, ADD n INT64, ALTER d TYPE DECIMAL(18, 2);
        INSERT INTO t VALUES (0, 0, 0, 0, 49, 1), (-1, -1, -1, -1, 51, 2)""");
    open();
    assertThat(top("t", "v DESC LIMIT 2")).containsExactly(299990L, 299989L);
    assertThat(top("t", "v, id DESC LIMIT 4")).containsExactly(200007L, 100007L, 7L, -1L);
    assertThat(top("t", "f LIMIT 3")).containsExactly(150000L, -1L, 0L);
    assertThat(top("t", "d DESC LIMIT 2 OFFSET 1")).containsExactly(299989L, 299988L);
    assertThat(top("t", "w, id DESC LIMIT 2")).containsExactly(0L, 299990L);
    assertThat(top("t", "w DESC, id LIMIT 2")).containsExactly(-1L, 5L);
    assertThat(top("t", "n, id DESC LIMIT 2")).containsExactly(299990L, 299989L);
    assertThat(top("t", "n DESC, id DESC LIMIT 3")).containsExactly(-1L, 0L, 299990L);
  }

  @Test
  void ofFilesWhoseColumnsDiffer() {
    write("a", 1, "id, id AS v, CAST(id AS DECIMAL(9, 1)) AS d, -id AS w");
    write("b", 10001, "-id AS w, CAST(id AS DECIMAL(9, 3)) AS d, id");
    write("c", 20001, "NULLIF(id, 25000) AS v, id, CAST(id / 100 AS DECIMAL(9, 3)) AS d");
    String set = "'" + parent.resolve("*.parquet") + "'";
    String one = "'" + parent.resolve("c.parquet") + "'";
    // The second round finds columns in the cache.
    for (int round = 0; round < 2; round++) {
      assertThat(top(set, "v DESC LIMIT 2")).containsExactly(30000L, 29999L);
      assertThat(top(set, "v, id DESC LIMIT 2")).containsExactly(25000L, 20000L);
      assertThat(top(set, "v NULLS LAST LIMIT 2")).containsExactly(1L, 2L);
      assertThat(top(set, "d DESC LIMIT 2")).containsExactly(20000L, 19999L);
      assertThat(top(set, "d LIMIT 2")).containsExactly(1L, 2L);
      assertThat(top(set, "w NULLS LAST LIMIT 2")).containsExactly(20000L, 19999L);
      assertThat(top(set, "w DESC NULLS FIRST, id LIMIT 2")).containsExactly(20001L, 20002L);
      assertThat(top(set + " WHERE w < -5", "id DESC LIMIT 1")).containsExactly(20000L);
      assertThat(top(one, "v LIMIT 2")).containsExactly(25000L, 20001L);
      assertThat(top(one, "v DESC NULLS FIRST LIMIT 2")).containsExactly(25000L, 30000L);
    }
  }

  private void write(String name, int first, String columns) {
    run(
        "COPY (SELECT %s FROM generate_series(%d, %d) AS g(id) ORDER BY id) TO '%s' (ROW_GROUP_SIZE 2048)"
            .formatted(columns, first, first + 9999, parent.resolve(name + ".parquet")));
  }

  private List<Long> top(String from, String order) {
    return session.query("SELECT id FROM " + from + " ORDER BY " + order).toList(Long.class);
  }
}
