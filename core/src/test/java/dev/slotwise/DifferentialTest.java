package dev.slotwise;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares random queries on random tables with DuckDB. The seeds take the engine's configurations
 * in turn. {@code -Dslotwise.seeds=50} runs more, and {@code -Dslotwise.seed=17} starts from there.
 */
class DifferentialTest {
  private static final int QUERIES = 30;
  private static final EngineConfiguration[] CONFIGURATIONS = EngineConfiguration.values();

  @TempDir Path folder;

  static IntStream seeds() {
    int first = Integer.getInteger("slotwise.seed", 0);
    return IntStream.range(
        first, first + Integer.getInteger("slotwise.seeds", CONFIGURATIONS.length));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void agreesWithDuckDb(int seed) throws SQLException {
    Random random = new Random(seed);
    List<String> failures = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement duck = connection.createStatement();
        Slotwise db = CONFIGURATIONS[seed % CONFIGURATIONS.length].open();
        Session session = db.session()) {
      duck.execute("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
      for (String table : new RandomTables(random).create(duck, folder)) {
        String view =
            "CREATE VIEW %s_file AS SELECT * FROM '%s'"
                .formatted(table, folder.resolve(table + ".parquet"));
        duck.execute(view);
        session.execute(view);
        session.execute("CREATE TABLE " + table + " AS SELECT * FROM " + table + "_file");
      }
      RandomQueries queries = new RandomQueries(random);
      for (int i = 0; i < QUERIES; i++) {
        RandomQueries.Query query = queries.next();
        String difference;
        try {
          difference =
              compare(rows(duck, query.sql()), rows(session, query.sql()), query.ordered());
        } catch (SlotwiseException e) {
          difference = e.sqlState() + " " + e.getMessage() + SqlCase.origin(e);
        }
        if (!difference.isEmpty()) {
          failures.add("seed " + seed + ": " + query.sql() + "\n" + difference);
        }
      }
      assertTrue(failures.isEmpty(), () -> "\n" + String.join("\n\n", failures) + "\n");
    }
  }

  static List<Object[]> rows(Statement duck, String sql) throws SQLException {
    List<Object[]> rows = new ArrayList<>();
    try (ResultSet result = duck.executeQuery(sql)) {
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        Object[] values = new Object[width];
        for (int i = 0; i < width; i++) {
          values[i] = comparable(result.getObject(i + 1));
        }
        rows.add(values);
      }
    }
    return rows;
  }

  static List<Object[]> rows(Session session, String sql) {
    List<Object[]> rows = new ArrayList<>();
    try (Result result = session.query(sql)) {
      for (Row row : result) {
        rows.add(
            IntStream.range(0, row.size()).mapToObj(i -> comparable(row.getObject(i))).toArray());
      }
    }
    return rows;
  }

  /** Null, a Double, a BigDecimal for an exact number, or text. */
  private static Object comparable(Object value) {
    if (value == null || value instanceof Double) {
      return value;
    }
    return value instanceof Number ? new BigDecimal(value.toString()) : value.toString();
  }

  /** The first difference, or nothing. */
  static String compare(List<Object[]> expected, List<Object[]> actual, boolean ordered) {
    Comparator<Object[]> order =
        (a, b) -> Arrays.compare(a, b, Comparator.nullsFirst(DifferentialTest::compareValues));
    if (!ordered) {
      expected.sort(order);
      actual.sort(order);
    }
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      Object[] wanted = i < expected.size() ? expected.get(i) : null;
      Object[] found = i < actual.size() ? actual.get(i) : null;
      if (order.compare(wanted, found) != 0) {
        return "row %d: DuckDB has %s of %d rows, and we have %s of %d"
            .formatted(
                i, Arrays.toString(wanted), expected.size(), Arrays.toString(found), actual.size());
      }
    }
    return "";
  }

  private static int compareValues(Object left, Object right) {
    if (left instanceof BigDecimal a && right instanceof BigDecimal b) {
      return a.compareTo(b);
    }
    if (left instanceof Number a && right instanceof Number b) {
      // An average of decimals is a double in DuckDB, and has nine places here.
      double difference = a.doubleValue() - b.doubleValue();
      return Math.abs(difference) <= 1e-9 + 1e-13 * Math.abs(a.doubleValue())
          ? 0
          : (int) Math.signum(difference);
    }
    return left.toString().compareTo(right.toString());
  }
}
