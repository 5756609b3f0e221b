package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares window functions with DuckDB's, on partitions and frames of up to several batches. */
class WindowDifferentialTest {
  private static final int QUERIES = 8;

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("dev.slotwise.DifferentialTest#seeds")
  void agreesWithDuckDb(int seed) throws SQLException {
    EngineConfiguration[] configurations = EngineConfiguration.values();
    RandomWindows windows = new RandomWindows(new Random(seed), seed % 7 == 6 ? 70_000 : 10_000);
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement duck = connection.createStatement();
        Slotwise db = configurations[seed % configurations.length].open();
        Session session = db.session()) {
      duck.execute("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
      duck.execute(windows.table());
      session.execute(windows.table());
      for (int i = 0; i < QUERIES; i++) {
        String sql = windows.query();
        assertThat(
                DifferentialTest.compare(
                    DifferentialTest.rows(duck, sql), DifferentialTest.rows(session, sql), false))
            .as(sql)
            .isEmpty();
      }
    }
  }
}
