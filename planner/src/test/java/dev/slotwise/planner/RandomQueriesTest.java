package dev.slotwise.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares joins, subqueries, grouping and set operations with DuckDB. */
class RandomQueriesTest extends DatabaseTest {
  private static final int QUERIES = 60;
  private static final int LONGEST = 900;

  /** For a longer search, set the system property {@code slotwise.seeds}. */
  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("slotwise.seeds", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithDuckDb(long seed) throws SQLException {
    RandomQueries random = new RandomQueries(seed);
    String tables = random.tables();
    database.run(tables);
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        var duck = connection.createStatement()) {
      duck.execute(tables);
      for (String sql :
          Stream.generate(random::next)
              .filter(q -> q.length() <= LONGEST)
              .limit(QUERIES)
              .toList()) {
        List<String> expected = new ArrayList<>();
        try (ResultSet rows = duck.executeQuery(sql)) {
          while (rows.next()) {
            expected.add(
                Arrays.asList(rows.getString(1), rows.getString(2), rows.getString(3)).toString());
          }
        }
        assertThat(database.run(database.plan(sql)).stream().map(Object::toString))
            .as(sql)
            .containsExactlyInAnyOrderElementsOf(expected);
      }
    }
  }
}
