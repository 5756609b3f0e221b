package dev.slotwise.bench.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class ReferenceTest {
  private static final String ROWS =
      "SELECT * FROM (VALUES (1, 'a'), (2, 'b'), (2, 'c'), (3, 'd')) t(k, v) ";

  /** Whether the rows of a VALUES list pass as an answer to the query. */
  private static boolean passes(String sql, String values) throws SQLException {
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
      Answer answer = Query.parse("answer", "VALUES " + values).run(duckDb);
      return Reference.of(Query.parse("query", sql), duckDb).difference(answer) == null;
    }
  }

  @Test
  void anyTiedRowMayFillTheLimit() throws SQLException {
    String sql = ROWS + "ORDER BY t.k ASC LIMIT 2; -- the end; truly";
    assertThat(passes(sql, "(1, 'a'), (2, 'b')")).isTrue();
    assertThat(passes(sql, "(1, 'a'), (2, 'c')")).isTrue();
    assertThat(passes(sql, "(1, 'a'), (2, 'd')")).isFalse();
    assertThat(passes(sql, "(1, 'a'), (3, 'd')")).isFalse();
    assertThat(passes(sql, "(2, 'b'), (1, 'a')")).isFalse();
    assertThat(passes(sql, "(1, 'a')")).isFalse();
  }

  @Test
  void orderMattersOnlyWhereItIsAskedFor() throws SQLException {
    String shuffled = "(3, 'd'), (2, 'c'), (1, 'a'), (2, 'b')";
    assertThat(passes("SELECT * FROM (" + ROWS + "ORDER BY k)", shuffled)).isTrue();
    assertThat(passes(ROWS + "ORDER BY abs(k), v", shuffled)).isFalse();
    assertThat(passes(ROWS, "(1, 'a'), (2, 'b'), (2, 'b'), (3, 'd')")).isFalse();
  }

  @Test
  void onlyDoublesHaveATolerance() throws SQLException {
    assertThat(passes("SELECT 123456789012345.10", "(123456789012345.100)")).isTrue();
    assertThat(passes("SELECT 123456789012345.10", "(123456789012345.11)")).isFalse();
    assertThat(passes("SELECT 2 / 3", "(0.666666667)")).isTrue();
    assertThat(passes("SELECT 2 / 3", "(0.666666666)")).isFalse();
    assertThat(passes("SELECT 2 / 3", "(0.67)")).isFalse();
    assertThat(passes("SELECT 2 / 3", "(NULL)")).isFalse();
    assertThat(passes("SELECT 2 / 3", "('infinity'::DOUBLE)")).isFalse();
  }
}
