package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ArrowInputTest extends ApiFixture {
  private static final String EVERY_KIND =
      """
      SELECT x, x > 5 AS b, NULLIF(x, 3) / 7 AS f, CAST(x AS DECIMAL(30,2)) AS n, CONCAT('a text to point at ', CAST(x AS STRING)) AS `a b`,
        DATE '2000-01-01' + x AS d, TIMESTAMP_MICROS(x) AS ts, [STRUCT(x AS i, NULLIF('s', 's') AS s)] AS nested
      FROM generate_series(1, 10000) r(x)""";

  private final BufferAllocator allocator = new RootAllocator();

  @AfterEach
  void nothingOfTheCallersIsKept() {
    allocator.close();
  }

  private VectorSchemaRoot batch(String textColumn, byte[] text) {
    IntVector numbers = new IntVector("Qty", allocator);
    VarCharVector texts = new VarCharVector(textColumn, allocator);
    numbers.setSafe(0, 7);
    texts.setSafe(1, text);
    VectorSchemaRoot root = VectorSchemaRoot.of(numbers, texts);
    root.setRowCount(2);
    return root;
  }

  @Test
  void aResultComesBackAsTheSameRows() throws IOException {
    try (ArrowReader reader = session.query(EVERY_KIND).arrow()) {
      session.register("copy", reader);
    }
    session.execute("CREATE TABLE appended AS SELECT * FROM copy LIMIT 0");
    try (ArrowReader reader = session.query(EVERY_KIND).arrow();
        Appender appender = session.appender("appended")) {
      assertThat(appender.appendArrow(reader).flush()).isEqualTo(10_000);
    }
    List<String> expected = rows(EVERY_KIND + " ORDER BY x");
    assertThat(rows("SELECT * FROM copy ORDER BY x")).isEqualTo(expected);
    assertThat(rows("SELECT * FROM appended ORDER BY x")).isEqualTo(expected);
  }

  @Test
  void registeredDataIsTheSessionsOwnCopy() {
    for (byte letter : new byte[] {'a', 'b'}) {
      try (VectorSchemaRoot root = batch("s", new byte[] {letter})) {
        session.register("given", root);
      }
    }
    assertThat(rows("SELECT qty, s FROM given ORDER BY qty"))
        .containsExactly("[NULL, b]", "[7, NULL]");
    assertFails("42P01", () -> db.session().query("SELECT * FROM given"));
    try (VectorSchemaRoot root = batch("s", new byte[] {-1})) {
      assertFails("22P04", () -> session.register("given", root)).hasMessageContaining("UTF-8");
    }
    session.execute("DROP TABLE given");
    assertThat(usedBytes()).isZero();
  }

  @Test
  void anAppenderMatchesColumnsAndConvertsTypes() {
    session.execute("CREATE TABLE t (j JSON, qty DECIMAL(5,2))");
    byte[] json = "[1, 2]".getBytes(StandardCharsets.UTF_8);
    try (VectorSchemaRoot named = batch("j", json);
        VectorSchemaRoot unnamed = batch("other", json)) {
      session.appender("t").appendRow(null, 1).appendArrow(named).close();
      session.appender("t", "qty", "j").appendArrow(unnamed).close();
      assertFails("42804", () -> session.appender("t").appendArrow(unnamed));
      assertFails("42000", () -> session.appender("t", "j").appendArrow(named));
    }
    assertThat(rows("SELECT SUM(qty), COUNT(j), ANY_VALUE(j), COUNT(*) FROM t"))
        .containsExactly("[15.00, 2, [1,2], 5]");
  }
}
