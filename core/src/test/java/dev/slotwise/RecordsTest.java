package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecordsTest extends ApiFixture {
  private enum Status {
    OPEN
  }

  private record Line(int qty, BigDecimal unitPrice) {}

  private record Order(
      long id, Status status, List<Line> lines, Optional<LocalDate> shipped, Double weight) {}

  record Positive(long x) {
    Positive {
      if (x <= 0) {
        throw new IllegalArgumentException("not positive");
      }
    }
  }

  @Test
  void componentsTakeColumnsAndFieldsByName() {
    String sql =
        "SELECT 'unused', NULL AS weight, CAST(NULL AS DATE) AS shipped, 'OPEN' AS STATUS, 7 AS id, [STRUCT(1.5 AS unit_price, 2 AS qty)] AS lines";
    Order order =
        new Order(
            7, Status.OPEN, List.of(new Line(2, new BigDecimal("1.5"))), Optional.empty(), null);
    assertThat(session.query(sql).toList(Order.class)).containsExactly(order);
    assertThat(session.query(sql).iterator().next().as(Order.class)).isEqualTo(order);
  }

  @Test
  void aRecordIsAlsoAParameter() {
    Line line = new Line(2, new BigDecimal("1.5"));
    assertThat(session.query("SELECT ?", line).iterator().next().getObject(0, Line.class))
        .isEqualTo(line);
  }

  @Test
  void oneColumnIsReadAsAnyClassThatHoldsIt() {
    assertThat(session.query("SELECT x FROM UNNEST([NULL, 1]) x ORDER BY x").toList(Integer.class))
        .containsExactly(null, 1);
    Row row = session.query("SELECT 2.00 AS n, TIMESTAMP '2024-01-01' AS t").iterator().next();
    assertThat(row.getObject("n", int.class)).isEqualTo(2);
    assertThat(row.getObject("t", OffsetDateTime.class)).hasToString("2024-01-01T00:00Z");
  }

  @Test
  void whatDoesNotFitIsNamedAndTheJobIsFreed() {
    assertFails("42703", () -> session.query(ENDLESS_ROWS).stream(Line.class))
        .hasMessageContaining("qty of the record Line");
    assertFails("42804", () -> session.query(ENDLESS_ROWS).toList(String.class));
    assertFails("42804", () -> session.query("SELECT 'a' AS x").toList(Positive.class))
        .hasMessageContaining("Column x is STRING");
    assertFails("22000", () -> session.query("SELECT NULL AS x").toList(Positive.class));
    assertFails("22003", () -> session.query("SELECT 1 << 40").toList(Integer.class));
    assertFails("22003", () -> session.query("SELECT 1.5").toList(Long.class));
    assertFails("22018", () -> session.query("SELECT 'open'").toList(Status.class));
    assertFails("38000", () -> session.query("SELECT 0 AS x").toList(Positive.class))
        .hasRootCauseMessage("not positive");
    try (Stream<Positive> rows = session.query(ENDLESS_ROWS).stream(Positive.class)) {
      assertThat(rows.limit(3).count()).isEqualTo(3);
    }
    assertThat(usedBytes()).isZero();
  }
}
