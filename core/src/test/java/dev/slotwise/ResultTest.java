package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.junit.jupiter.api.Test;

class ResultTest extends ApiFixture {
  private static final Object[] VALUES = {
    true,
    Long.MIN_VALUE,
    0.1,
    new BigDecimal("-12345678901234567890123456.50"),
    "a text of more than twelve bytes: \u00e9\ud83d\ude00",
    new byte[] {0, -1},
    LocalDate.of(1, 1, 1),
    LocalTime.of(23, 59, 59, 999_999_000),
    LocalDateTime.of(1969, 12, 31, 23, 59, 59, 1000),
    Instant.parse("9999-12-31T23:59:59.999999Z")
  };

  private Result everyTypeAndThenNulls() {
    session.execute(
        "CREATE TABLE t (b BOOL, i INT64, f FLOAT64, n DECIMAL(38,2), s STRING, y BYTES, d DATE, t TIME, dt DATETIME, ts TIMESTAMP)");
    Prepared insert = session.prepare("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    insert.execute(VALUES);
    insert.execute(new Object[VALUES.length]);
    return session.query("SELECT * FROM t ORDER BY b DESC");
  }

  @Test
  void everyTypeComesBackAsItWentIn() {
    List<Row> rows = new ArrayList<>();
    try (Result result = everyTypeAndThenNulls()) {
      assertThat(result.columns())
          .extracting(Column::type)
          .containsExactlyElementsOf(EnumSet.range(SqlType.BOOL, SqlType.TIMESTAMP));
      assertThat(result.columns().get(3)).hasToString("n DECIMAL(38,2)");
      result.forEach(rows::add);
    }
    db.close();
    for (int i = 0; i < VALUES.length; i++) {
      assertThat(rows.get(0).getObject(i)).isEqualTo(VALUES[i]);
      assertThat(rows.get(1).getObject(i)).isNull();
    }
    assertThat(rows.get(0).getLong("I")).isEqualTo(Long.MIN_VALUE);
    assertThat(rows.get(0).getString("y")).isEqualTo("AP8=");
    assertFails("22000", () -> rows.get(1).getLong("i"));
    assertFails("42804", () -> rows.get(0).getLong("s"));
    assertFails("42703", () -> rows.get(0).getLong("missing"));
    assertFails("42703", () -> rows.get(0).getLong(VALUES.length));
  }

  @Test
  void arrowHoldsEveryType() throws IOException {
    try (Result result = everyTypeAndThenNulls();
        ArrowReader reader = result.arrow()) {
      assertThat(reader.loadNextBatch()).isTrue();
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      assertThat(root.getRowCount()).isEqualTo(2);
      assertThat(root.getFieldVectors())
          .extracting(vector -> (Object) vector.getObject(0))
          .containsExactly(
              true,
              Long.MIN_VALUE,
              0.1,
              VALUES[3],
              new org.apache.arrow.vector.util.Text((String) VALUES[4]),
              VALUES[5],
              -719_162,
              86_399_999_999L,
              VALUES[8],
              253_402_300_799_999_999L);
      assertThat(root.getFieldVectors()).allMatch(vector -> vector.isNull(1));
      assertThat(reader.loadNextBatch()).isFalse();
    }
  }

  @Test
  void arrowStreamsAndLeavesUnloadedBatchesAlone() throws IOException {
    String sql =
        "SELECT x, CASE WHEN MOD(x, 3) > 0 THEN CAST(x AS STRING) END FROM generate_series(1, 50000) r(x) ORDER BY x";
    try (ArrowReader reader = session.query(sql).arrow()) {
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      ArrowRecordBatch first = null;
      long expected = 0;
      while (reader.loadNextBatch()) {
        first = first == null ? new VectorUnloader(root).getRecordBatch() : first;
        for (int i = 0; i < root.getRowCount(); i++) {
          expected++;
          assertThat(root.getVector(0).getObject(i) + " " + root.getVector(1).getObject(i))
              .isEqualTo(expected + " " + (expected % 3 == 0 ? null : expected));
        }
      }
      assertThat(expected).isEqualTo(50_000);
      assertThat(first.getBuffers().get(1).getLong(0)).isEqualTo(1);
      first.close();
    }
  }

  @Test
  void anArrowBatchOutlivesTheEngine() throws IOException {
    ArrowReader reader = session.query("SELECT 42").arrow();
    reader.loadNextBatch();
    db.close();
    assertThat(((BigIntVector) reader.getVectorSchemaRoot().getVector(0)).get(0)).isEqualTo(42);
    assertFails("55000", reader::loadNextBatch);
  }

  @Test
  void aBatchOfLongStringsIsCutIntoPages() {
    long rows = 0;
    try (Result result =
        session.query(
            "SELECT x, CONCAT(?, CAST(x AS STRING)) FROM generate_series(1, 100) r(x)",
            "y".repeat(100_000))) {
      for (Cursor cursor = result.cursor(); cursor.next(); rows++) {
        assertThat(cursor.getString(1).substring(99_999)).isEqualTo("y" + cursor.getLong(0));
      }
    }
    assertThat(rows).isEqualTo(100);
  }

  @Test
  void aResultIsReadOnceAndACursorOnlyOnARow() {
    Result result = session.query("SELECT 1");
    Cursor cursor = result.cursor();
    assertFails("55000", result::iterator);
    assertFails("55000", () -> cursor.getLong(0));
    assertThat(cursor.next()).isTrue();
    Row kept = cursor.row();
    assertThat(cursor.next()).isFalse();
    assertThat(cursor.next()).isFalse();
    assertFails("55000", () -> cursor.getLong(0));
    assertThat(kept.getLong(0)).isEqualTo(1);
  }

  @Test
  void aLateFailureReachesTheReaderAndFreesTheJob() {
    Job job = session.submit("SELECT 1 / (x - 900000) FROM generate_series(1, 1000000) r(x)");
    assertFails("22012", () -> job.result().forEach(row -> {}));
    assertThat(job.state()).isEqualTo(Job.State.FAILED);
    assertThat(usedBytes()).isZero();
  }

  @Test
  void wrongParametersAreNamed() {
    assertFails("42000", "SELECT ? + ?", 1).hasMessageContaining("2 parameters, and 1 value");
    assertFails("42000", "SELECT '?'", 1);
    assertFails("0A000", "SELECT ?, ?", 1, new Object()).hasMessageContaining("Parameter 2");
    assertFails("22008", "SELECT ?", LocalDate.of(10_000, 1, 1));
    assertFails("22003", "SELECT ?", new BigDecimal("1e999999999"));
    assertFails("22000", "SELECT ?", "\ud83d");
    assertThat(rows("SELECT ?, ?", new BigDecimal("1e3"), "'; DROP TABLE t --"))
        .containsExactly("[1000, '; DROP TABLE t --]");
  }

  @Test
  void aScriptFollowsItsOwnChangesAndCountsItsLines() {
    List<String> seen = new ArrayList<>();
    String script =
        "CREATE TABLE t AS SELECT 'a;\\' AS s; SET dialect = 'googlesql';\nSELECT s, 'b\\';' FROM t;\n  SELECT nope";
    assertFails(
            "42703",
            () -> session.script(script).forEach(statement -> seen.addAll(rows(statement.query()))))
        .hasMessageContaining("Line 3, column 10");
    assertThat(seen).containsExactly("[a;\\, b';]");
  }
}
