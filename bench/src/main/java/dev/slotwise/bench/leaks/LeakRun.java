package dev.slotwise.bench.leaks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.slotwise.bench.harness.FreshJvm;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.management.JMException;
import org.apache.arrow.vector.ipc.ArrowReader;

/** The work of one JVM. Each half of it is measured after every fifth, and so first when warm. */
record LeakRun(int queries, int cycles) implements FreshJvm.Task<LeakRun.Outcome> {
  static final int READINGS = 5;

  record Outcome(List<Holdings> duringQueries, List<Holdings> duringCycles)
      implements Serializable {}

  private interface Step {
    void run(int number) throws SQLException, IOException;
  }

  @Override
  public Outcome call() throws SQLException, IOException, JMException {
    Path folder = Files.createTempDirectory("slotwise-leaks-");
    try {
      Path file = Files.writeString(folder.resolve("small.csv"), "id,name\n1,a\n2,b\n");
      List<Holdings> duringQueries;
      try (Connection connection = DriverManager.getConnection("jdbc:slotwise:?slots=2")) {
        fill(connection);
        duringQueries = measure(queries, number -> query(connection, file, number));
      }
      return new Outcome(duringQueries, measure(cycles, number -> cycle(folder, file, number)));
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static List<Holdings> measure(int count, Step step)
      throws SQLException, IOException, JMException {
    List<Holdings> readings = new ArrayList<>();
    // Taking a reading loads classes of its own.
    Holdings.now();
    for (int number = 1; number <= count; number++) {
      step.run(number);
      if (number == (long) count * (readings.size() + 1) / READINGS) {
        readings.add(Holdings.now());
      }
    }
    return readings;
  }

  private static void cycle(Path folder, Path file, int number) throws SQLException, IOException {
    String database = number % 2 == 0 ? "mem:leaks" : folder.resolve("database").toString();
    try (Connection connection =
        DriverManager.getConnection("jdbc:slotwise:" + database + "?slots=2")) {
      fill(connection);
      query(connection, file, 0);
      query(connection, file, 2);
      query(connection, file, 3);
      // Left open, and far from its end, for the connection to close.
      connection
          .createStatement()
          .executeQuery("SELECT x FROM generate_series(1, 1000000000) r(x)");
    }
  }

  private static void fill(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "CREATE OR REPLACE TABLE t AS SELECT x, CONCAT('group ', CAST(MOD(x, 7) AS STRING)) AS g FROM generate_series(1, 500) r(x)");
    }
  }

  /** One of five kinds of small query, by its number. */
  private static void query(Connection connection, Path file, int number)
      throws SQLException, IOException {
    String sql =
        switch (number % 5) {
          case 0 -> "SELECT g, SUM(x) FROM t WHERE x <> ? + " + number + " GROUP BY g ORDER BY g";
          case 1 -> "SELECT * FROM t WHERE x <> ?";
          case 2 -> "SELECT name FROM '" + file + "' JOIN t ON id = x WHERE id <= ?";
          case 3 -> "SELECT x, g FROM t WHERE x >= ?";
          default -> "SELECT 1 / (x - ?) FROM t";
        };
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      query.setQueryTimeout(600);
      query.setInt(1, 1);
      try (ResultSet rows = query.executeQuery()) {
        if (!(number % 5 == 3 ? hasBatch(rows) : rows.next())) {
          throw new SQLException("No rows from " + sql);
        }
      }
    } catch (SQLException e) {
      if (number % 5 != 4 || !"22012".equals(e.getSQLState())) {
        throw e;
      }
    }
  }

  private static boolean hasBatch(ResultSet rows) throws SQLException, IOException {
    try (ArrowReader batches = rows.unwrap(ArrowReader.class)) {
      return batches.loadNextBatch();
    }
  }
}
