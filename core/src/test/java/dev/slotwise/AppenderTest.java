package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AppenderTest extends ApiFixture {
  private enum Size {
    SMALL
  }

  private record Point(int x, String label) {}

  @Test
  void valuesAreStoredAsInsertStoresThem() {
    String columns =
        "(b BOOL, i INT64, f FLOAT64, n DECIMAL(9,2), w NUMERIC, s STRING, y BYTES, d DATE, t TIME, dt DATETIME, ts TIMESTAMP, a ARRAY<FLOAT64>, p STRUCT<x INT64, label STRING>)";
    session.set("time_zone", "+02:00");
    session.execute("CREATE TABLE appended " + columns);
    session.execute("CREATE TABLE inserted " + columns);
    session.execute("CREATE TABLE batched " + columns);
    Instant before1970 = Instant.parse("1969-12-31T23:59:59.999999999Z");
    List<List<Object>> given =
        List.of(
            List.of(
                true,
                Long.MIN_VALUE,
                0.1,
                new BigDecimal("-1.5"),
                new BigDecimal("-12345678901234567890.5"),
                "more than twelve bytes \u00e9\ud83d\ude00",
                new byte[] {0, -1},
                LocalDate.of(1, 1, 1),
                LocalTime.MAX,
                LocalDateTime.of(1969, 12, 31, 23, 59, 59, 1999),
                before1970,
                List.of(1.5),
                new Point(1, "a")),
            List.of(
                false,
                2.5,
                7,
                new BigDecimal("1.005"),
                3,
                Size.SMALL,
                new byte[0],
                "2024-02-29",
                "10:00:00",
                before1970,
                LocalDate.of(2024, 1, 1),
                List.of(1, 2),
                new Point(2, null)),
            Arrays.asList(new Object[13]),
            List.of(
                true,
                new BigDecimal("1e3"),
                Double.NaN,
                1.125,
                new BigDecimal("1e3"),
                "",
                new byte[20],
                LocalDate.of(9999, 12, 31),
                LocalTime.MIN,
                LocalDate.of(2024, 1, 1),
                OffsetDateTime.parse("2024-01-01T00:00+09:00"),
                List.of(),
                new Point(3, "")));
    String values = " VALUES (" + "?, ".repeat(12) + "?)";
    try (Appender appender = session.appender("appended")) {
      given.forEach(row -> appender.appendRow(row.toArray()));
    }
    given.forEach(row -> session.execute("INSERT INTO inserted" + values, row.toArray()));
    session.prepare("INSERT INTO batched" + values).insertAll(given).await();
    List<String> expected = rows("SELECT * FROM inserted ORDER BY i");
    assertThat(rows("SELECT * FROM appended ORDER BY i")).hasSize(4).isEqualTo(expected);
    assertThat(rows("SELECT * FROM batched ORDER BY i")).isEqualTo(expected);
  }

  @Test
  void jsonAndIntervalsAreGivenAsText() {
    session.execute("CREATE TABLE `order` (`a``b` JSON, i INTERVAL, c STRING)");
    try (Appender appender = session.appender("main.`ORDER`")) {
      appender.append("{\"b\": 1, \"a\": 2}").append("P1D").append('c').endRow();
    }
    assertThat(rows("SELECT * FROM `order`"))
        .containsExactly("[{\"a\":2,\"b\":1}, 0-0 1 0:0:0, c]");
  }

  @Test
  void columnsThatAreLeftOutGetTheirDefaults() {
    session.execute("CREATE TABLE t (x INT64, unit STRING(2) DEFAULT 'mV' NOT NULL)");
    session.appender("t", "x").appendRow(1).close();
    assertFails(
        "22001", () -> session.appender("t").appendRow(2, "V").appendRow(3, "volt").close());
    assertThat(rows("SELECT * FROM t")).containsExactly("[1, mV]");
  }

  @Test
  void rowsAppearAtEachFlushAndBelongToTheTransaction() {
    session.execute("CREATE TABLE t (x INT64, y INT64)");
    Session other = db.session();
    try (Appender appender = session.appender("t", "Y")) {
      assertThat(appender.columns()).extracting(Column::name).containsExactly("y");
      assertThat(appender.append(1).endRow().append(2).endRow().flush()).isEqualTo(2);
      assertThat(appender.flush()).isZero();
      session.begin();
      appender.appendRow(3).flush();
      assertThat(rows("SELECT COUNT(x), SUM(y) FROM t")).containsExactly("[0, 6]");
      assertThat(rows(other.query("SELECT SUM(y) FROM t"))).containsExactly("[3]");
      session.rollback();
      appender.appendRow(10);
      assertThat(rows("SELECT SUM(y) FROM t")).containsExactly("[3]");
    }
    assertThat(rows("SELECT SUM(y) FROM t")).containsExactly("[13]");
  }

  @Test
  void aFailureNamesItsPlaceAndDropsTheUnflushedRows() {
    session.execute("CREATE TABLE t (id INT64 NOT NULL, price DECIMAL(3,1), s STRING)");
    long before = usedBytes();
    assertRefused("23502", "row 5001, the value for id is NULL", a -> a.append(null));
    assertRefused("42804", "id is STRING where INT64", a -> a.append("1"));
    assertRefused("22003", "price", a -> a.append(1).append(new BigDecimal("99.96")));
    assertRefused("22000", "surrogate", a -> a.appendRow(1, 1, "\ud83d"));
    assertRefused("42000", "needs 3 values (id, price, s), and has 1", a -> a.append(1).endRow());
    assertRefused("42000", "and has more", a -> a.appendRow(1, 2, "", 4));
    assertRefused("42000", "Call endRow", a -> a.append(1).close());
    assertThat(rows("SELECT COUNT(*) FROM t")).containsExactly("[0]");
    assertThat(usedBytes()).isEqualTo(before);
  }

  private void assertRefused(String state, String message, Consumer<Appender> mistake) {
    try (Appender appender = session.appender("t")) {
      IntStream.range(0, 5000).forEach(i -> appender.appendRow(i, null, "a"));
      assertFails(state, () -> mistake.accept(appender)).hasMessageContaining(message);
      assertFails("55000", () -> appender.append(1));
      assertFails("55000", appender::flush);
    }
  }

  @Test
  void whatIsNoTableOrColumnIsRefusedAtOnce() {
    session.execute("CREATE TABLE orders (id INT64 NOT NULL, qty INT64)");
    session.execute("CREATE VIEW v AS SELECT 1 AS x");
    assertFails("42P01", () -> session.appender("order")).hasMessageContaining("orders");
    assertFails("42P01", () -> session.appender("v"));
    assertFails("42601", () -> session.appender("orders; DROP TABLE orders"));
    assertFails("42703", () -> session.appender("orders", "qtty")).hasMessageContaining("qty?");
    assertFails("42000", () -> session.appender("orders", "id", "ID"));
    assertFails("23502", () -> session.appender("orders", "qty").appendRow(1).close());
    session.set("read_only", "true");
    assertFails("25006", () -> session.appender("orders").appendRow(1, 1).close());
  }

  @Test
  void moreRowsThanFitInMemoryAreStoredAtOnce() {
    try (Slotwise small = Slotwise.builder().slots(2).memoryLimit("16MB").open();
        Session own = small.session()) {
      own.execute("CREATE TABLE t (x INT64, s STRING)");
      try (Appender appender = own.appender("t")) {
        String padding = "p".repeat(200);
        for (int x = 1; x <= 150_000; x++) {
          appender.append(x).append(padding + x).endRow();
        }
        assertThat(small.engine().spillSpace().bytesOnDisk()).isPositive();
      }
      assertThat(
              rows(own.query("SELECT SUM(x), COUNTIF(SUBSTR(s, 201) = CAST(x AS STRING)) FROM t")))
          .containsExactly("[11250075000, 150000]");
    }
  }

  @Test
  void closingTheSessionFreesTheRowsAndIsReported() {
    session.execute("CREATE TABLE t (x INT64)");
    long before = usedBytes();
    Session own = db.session();
    Appender appender = own.appender("t");
    Appender forgotten = session.appender("t");
    IntStream.range(0, 10_000).forEach(appender::appendRow);
    own.close();
    assertThat(usedBytes()).isEqualTo(before);
    assertFails("55000", appender::close);
    IntStream.range(0, 10_000).forEach(forgotten::appendRow);
    db.close();
    assertFails("55000", () -> forgotten.appendRow(1));
  }

  @Test
  void oneInsertTakesExpressionsButNothingThatRowsCouldChange() {
    session.execute("CREATE TABLE t (x INT64, s STRING, d DATE)");
    Prepared insert =
        session.prepare("INSERT t (s, x, d) VALUES (CONCAT(?, '?,'), ?, DATE '2024-01-01');");
    Job job = insert.insertAll(List.of(List.of("a", 1), Arrays.asList(null, 2.4))).await();
    assertThat(job.statistics().rowsWritten()).isEqualTo(2);
    assertThat(rows("SELECT * FROM t ORDER BY x"))
        .containsExactly("[1, a?,, 2024-01-01]", "[2, NULL, 2024-01-01]");
    assertThat(insert.insertAll(List.of()).await().statistics().rowsWritten()).isZero();
    assertFails("0A000", () -> insert.insertAll(List.of(List.of("a", 1), List.of(2, 2))));
    assertFails("42000", () -> insert.insertAll(List.of(List.of("a"))));
    for (String sql :
        List.of(
            "SELECT ?",
            "INSERT t (x) SELECT ?",
            "INSERT t (x) VALUES (?), (1)",
            "INSERT t (x) VALUES (@a + @a)",
            "INSERT t (x) VALUES (? + (SELECT COUNT(*) FROM t))")) {
      assertFails("0A000", () -> session.prepare(sql).insertAll(List.of(List.of(1))));
    }
    assertThat(rows("SELECT COUNT(*) FROM t")).containsExactly("[2]");
  }
}
