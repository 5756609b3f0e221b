package dev.slotwise.bench.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares window functions with DuckDB's, on partitions and frames of up to several batches. */
class WindowDifferentialTest {
  private static final int QUERIES = Integer.getInteger("queries", 12);

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {0, 1, 2})
  void agreesWithDuckDb(int seed) throws SQLException {

    RandomWindows windows = new RandomWindows(new Random(seed), 10_000);
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement duck = connection.createStatement();
        Slotwise db = Differential.open(seed);
        Session session = db.session()) {
      duck.execute("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
      duck.execute(windows.table());
      session.execute(windows.table());
      for (int i = 0; i < QUERIES; i++) {
        String sql = i % 2 == 0 ? windows.query() : windows.top();
        assertThat(
                Differential.compare(
                    Differential.rows(connection, sql), Differential.rows(session, sql), false))
            .as(sql)
            .isEmpty();
      }
    }
  }
}
