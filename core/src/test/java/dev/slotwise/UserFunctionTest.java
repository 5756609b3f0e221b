package dev.slotwise;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Java functions, the reach of temporary ones, and named parameters. */
class UserFunctionTest {
  private final Slotwise db = Slotwise.builder().slots(2).open();
  private final Session session = db.session();

  @AfterEach
  void close() {
    db.close();
  }

  private String row(String sql, @Nullable Object... parameters) {
    try (Result result = session.query(sql, parameters)) {
      return result.iterator().next().toString();
    }
  }

  private void assertFails(
      String state, String message, String sql, @Nullable Object... parameters) {
    assertThatThrownBy(() -> row(sql, parameters))
        .isInstanceOfSatisfying(
            SlotwiseException.class, e -> assertThat(e.sqlState()).isEqualTo(state))
        .hasMessageContaining(message);
  }

  @Test
  void javaFunctionSeesEachRowOnceAndNulls() {
    AtomicLong calls = new AtomicLong();
    db.register(
        "describe",
        List.of(SqlType.INT64, SqlType.BYTES),
        SqlType.STRING,
        arguments -> {
          calls.incrementAndGet();
          return arguments.get(0) == null
              ? null
              : arguments.get(0) + " of " + ((byte[]) requireNonNull(arguments.get(1))).length;
        });
    session.execute("CREATE TEMP FUNCTION doubled(s STRING) AS (s || s)");
    assertThat(
            row(
                "SELECT COUNT(d), MAX(d) FROM (SELECT doubled(describe(NULLIF(x, 1), X'0000')) AS d FROM generate_series(1, 9999) g(x))"))
        .isEqualTo("[9998, 9999 of 29999 of 2]");
    assertThat(calls).hasValue(9999);
  }

  @Test
  void registeringAgainReplacesThePlan() {
    db.register("answer", List.of(), SqlType.DECIMAL, arguments -> 1);
    assertThat(row("SELECT answer()")).isEqualTo("[1.000000000]");
    db.register("answer", List.of(), SqlType.DATE, arguments -> LocalDate.of(2020, 2, 29));
    assertThat(row("SELECT answer()")).isEqualTo("[2020-02-29]");
  }

  @Test
  void failureEndsOnlyItsQuery() {
    db.register(
        "fussy",
        List.of(SqlType.INT64),
        SqlType.INT64,
        arguments -> {
          if (Objects.equals(arguments.get(0), 70_000L)) {
            throw new IOException("not that one");
          }
          return Objects.equals(arguments.get(0), 0L) ? "zero" : arguments.get(0);
        });
    assertFails(
        "38000",
        "fussy threw java.io.IOException: not that one",
        "SELECT SUM(fussy(x)) FROM generate_series(1, 100000) g(x)");
    assertFails("38000", "is STRING, not INT64", "SELECT fussy(0)");
    assertThat(
            row("SELECT SUM(IF(x = 70000, 0, fussy(x))) FROM generate_series(69999, 70001) g(x)"))
        .isEqualTo("[140000]");
  }

  @Test
  void explainNamesBothKinds() {
    db.register("outside", List.of(SqlType.INT64), SqlType.INT64, arguments -> arguments.get(0));
    session.execute("CREATE FUNCTION inside(x INT64) AS (x + 1)");
    assertThat(
            row(
                "EXPLAIN ANALYZE SELECT outside(x) FROM generate_series(1, 9) g(x) WHERE inside(x) > 2"))
        .containsSubsequence("USER_DEFINED_FUNCTION", "inside IN SQL", "outside IN JAVA");
  }

  @Test
  void temporaryFunctionIsItsSessionsAlone() {
    session.execute("CREATE FUNCTION whose() AS ('shared')");
    try (Session other = db.session()) {
      other.execute("CREATE TEMP FUNCTION whose() AS ('own')");
      try (Result result = other.query("SELECT whose()")) {
        assertThat(result.iterator().next().getString(0)).isEqualTo("own");
      }
      assertThat(row("SELECT whose()")).isEqualTo("[shared]");
    }
  }

  @Test
  void namedParameters() {
    String sql =
        "SELECT x % @Groups, '@text', COUNT(*) FROM generate_series(1, @last) g(x) GROUP BY x % @groups ORDER BY 1 LIMIT @last OFFSET @skip";
    assertThat(row(sql, Map.of("skip", 1, "LAST", 10, "groups", 3, "spare", "")))
        .isEqualTo("[1, @text, 4]");
    assertThat(row(sql, 3, 10, 2)).isEqualTo("[2, @text, 3]");
    assertThat(session.prepare(sql).parameters())
        .extracting(Column::name)
        .containsExactly("@groups", "@last", "@skip");
    assertFails("42000", "No value is given for @last", sql, Map.of("groups", 1));
    assertFails("42601", "both ? and named", "SELECT ?, @a", 1, 2);
  }
}
