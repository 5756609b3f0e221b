package dev.slotwise.bench.random;

import dev.slotwise.Result;
import dev.slotwise.Row;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.exec.run.Executor;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The random queries of one seed, on both engines. Seeds take turns at one slot, four slots with no
 * caches, and two slots with spilling forced.
 *
 * @param rows the size of the largest table
 */
record Differential(int seed, int rows, int queries) {
  /** {@code compared} leaves out the queries that DuckDB could not run. */
  record Outcome(int compared, List<String> differences) {}

  Outcome run(Path folder) throws SQLException {
    Random random = new Random(seed);
    List<String> differences = new ArrayList<>();
    int compared = 0;
    try (Connection connection = Engines.duckDb(Map.of(), folder);
        Slotwise db = open(seed);
        Session session = db.session()) {
      load(random, connection, session, folder);
      RandomQueries generator = new RandomQueries(random);
      for (int i = 0; i < queries; i++) {
        RandomQueries.Query query = generator.next();
        List<List<@Nullable Object>> expected;
        try {
          expected = rows(connection, Wordings.choose(query.sql(), true));
        } catch (SQLException noOracle) {
          continue;
        }
        compared++;
        String sql = Wordings.choose(query.sql(), false);
        String difference;
        try {
          difference = compare(expected, rows(session, sql), query.ordered());
          if (!difference.isEmpty() && isFaultOfOptimizer(connection, query, rows(session, sql))) {
            difference = "";
          }
        } catch (SlotwiseException e) {
          difference = e.sqlState() + " " + e.getMessage();
        }
        if (!difference.isEmpty()) {
          differences.add("seed %d, query %d: %s%n%s".formatted(seed, i, sql, difference));
        }
      }
    }
    return new Outcome(compared, differences);
  }

  /** Whether DuckDB gives our rows once its optimizer is off. */
  private static boolean isFaultOfOptimizer(
      Connection duck, RandomQueries.Query query, List<List<@Nullable Object>> ours)
      throws SQLException {
    Engines.execute(duck, "PRAGMA disable_optimizer");
    try {
      return compare(rows(duck, Wordings.choose(query.sql(), true)), ours, query.ordered())
          .isEmpty();
    } catch (SQLException noOracle) {
      return false;
    } finally {
      Engines.execute(duck, "PRAGMA enable_optimizer");
    }
  }

  private void load(Random random, Connection connection, Session session, Path folder)
      throws SQLException {
    try (Statement duck = connection.createStatement()) {
      for (String table : new RandomTables(random).create(duck, folder, rows)) {
        String view =
            "CREATE VIEW %s_file AS SELECT * FROM %s"
                .formatted(table, Engines.literal(folder.resolve(table + ".parquet")));
        duck.execute(view);
        session.execute(view);
        session.execute("CREATE TABLE " + table + " AS SELECT * FROM " + table + "_file");
      }
    }
  }

  static Slotwise open(int seed) {
    int turn = Math.floorMod(seed, 3);
    String caches = Boolean.toString(turn != 1);
    // An engine reads the property once, as it opens.
    String before = System.getProperty(Executor.FORCE_SPILL, "false");
    System.setProperty(Executor.FORCE_SPILL, turn == 2 ? "true" : before);
    try {
      return Slotwise.builder()
          .slots(List.of(1, 4, 2).get(turn))
          .memoryLimit("512MB")
          .set("plan_cache", caches)
          .set("column_cache", caches)
          .open();
    } finally {
      System.setProperty(Executor.FORCE_SPILL, before);
    }
  }

  static List<List<@Nullable Object>> rows(Connection duck, String sql) throws SQLException {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    try (Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 1; i <= width; i++) {
          values.add(comparable(result.getObject(i)));
        }
        rows.add(values);
      }
    }
    return rows;
  }

  static List<List<@Nullable Object>> rows(Session session, String sql) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    try (Result result = session.query(sql)) {
      for (Row row : result) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < row.size(); i++) {
          values.add(comparable(row.getObject(i)));
        }
        rows.add(values);
      }
    }
    return rows;
  }

  /** Null, a Double, a BigDecimal for an exact number, or text. */
  private static @Nullable Object comparable(@Nullable Object value) {
    if (value == null || value instanceof Double) {
      return value;
    }
    return value instanceof Number ? new BigDecimal(value.toString()) : value.toString();
  }

  /** The first difference, or nothing. */
  static String compare(
      List<List<@Nullable Object>> expected, List<List<@Nullable Object>> actual, boolean ordered) {
    if (!ordered) {
      expected.sort(Differential::compareRows);
      actual.sort(Differential::compareRows);
    }
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      List<@Nullable Object> wanted = i < expected.size() ? expected.get(i) : List.of();
      List<@Nullable Object> found = i < actual.size() ? actual.get(i) : List.of();
      if (compareRows(wanted, found) != 0) {
        return "row %d: DuckDB has %s of %d rows, and we have %s of %d"
            .formatted(i, wanted, expected.size(), found, actual.size());
      }
    }
    return "";
  }

  private static int compareRows(List<@Nullable Object> left, List<@Nullable Object> right) {
    int order = Integer.compare(left.size(), right.size());
    for (int i = 0; order == 0 && i < left.size(); i++) {
      order = compareValues(left.get(i), right.get(i));
    }
    return order;
  }

  private static int compareValues(@Nullable Object left, @Nullable Object right) {
    if (left == null || right == null) {
      return Boolean.compare(left != null, right != null);
    }
    if (left instanceof BigDecimal a && right instanceof BigDecimal b) {
      return a.compareTo(b);
    }
    if (left instanceof Number a && right instanceof Number b) {
      double x = a.doubleValue();
      double y = b.doubleValue();
      // An average of decimals is a double in DuckDB, and has nine places here.
      double tolerance = a.getClass() == b.getClass() ? 0 : 1e-9;
      return Double.isFinite(x) && Math.abs(x - y) <= tolerance + 1e-13 * Math.abs(x)
          ? 0
          : Double.compare(x, y);
    }
    return left.toString().compareTo(right.toString());
  }
}
