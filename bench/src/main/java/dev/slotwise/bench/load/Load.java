package dev.slotwise.bench.load;

import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Loads lineitem from a file into one engine, several times.
 *
 * @param database the folder or file to keep it in, which must not exist; empty for memory
 */
record Load(
    boolean slotwise, String source, String database, Map<String, String> settings, String scratch)
    implements FreshJvm.Task<Load.Outcome> {
  private static final int REPEATS = 2;

  /** Every column counts, and is weighted by another so that it must be in the right row. */
  private static final String DIGEST =
      """
      SELECT l_returnflag, l_linestatus, l_shipmode, l_shipinstruct, COUNT(*),
        SUM(l_linenumber * (l_orderkey + 3 * l_partkey + 7 * l_suppkey)),
        SUM(l_linenumber * CAST(ROUND(100 * (l_quantity + l_extendedprice + 3 * l_discount + 7 * l_tax)) AS BIGINT)),
        SUM(l_linenumber * (EXTRACT(DAY FROM l_shipdate) + 3 * EXTRACT(MONTH FROM l_commitdate) + 7 * EXTRACT(YEAR FROM l_receiptdate))),
        SUM(l_linenumber * (LENGTH(l_comment) + STRPOS(l_comment, 'e'))), MAX(l_comment)
      FROM lineitem GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4""";

  /**
   * Times in seconds, and what the table held.
   *
   * @param start a table of one row, as the JVM's first statement
   * @param first that and the first load together
   * @param repeated the quickest later load
   */
  record Outcome(double start, double first, double repeated, long rows, List<String> digest)
      implements Serializable {}

  @Override
  public Outcome call() throws SQLException {
    double start;
    double first;
    double repeated = Double.MAX_VALUE;
    try (Connection connection = connect()) {
      start = create(connection, "tiny AS SELECT 1 AS n");
      first = start + load(connection);
      for (int i = 0; i < REPEATS; i++) {
        Engines.execute(connection, "DROP TABLE lineitem");
        checkpoint(connection);
        repeated = Math.min(repeated, load(connection));
      }
      if (database.isEmpty()) {
        return outcome(connection, start, first, repeated);
      }
    }
    try (Connection reopened = connect()) {
      return outcome(reopened, start, first, repeated);
    }
  }

  private Connection connect() throws SQLException {
    return slotwise
        ? Engines.slotwise(database, settings)
        : Engines.duckDb(database, settings, Path.of(scratch));
  }

  private double load(Connection connection) throws SQLException {
    return create(connection, "lineitem AS SELECT * FROM " + Engines.literal(Path.of(source)));
  }

  private double create(Connection connection, String table) throws SQLException {
    long start = System.nanoTime();
    Engines.execute(connection, "CREATE TABLE " + table);
    checkpoint(connection);
    return (System.nanoTime() - start) / 1e9;
  }

  private void checkpoint(Connection connection) throws SQLException {
    if (!slotwise && !database.isEmpty()) {
      Engines.execute(connection, "CHECKPOINT");
    }
  }

  private static Outcome outcome(Connection connection, double start, double first, double repeated)
      throws SQLException {
    List<String> digest = new ArrayList<>();
    long rows = 0;
    try (Statement statement = connection.createStatement();
        ResultSet groups = statement.executeQuery(DIGEST)) {
      while (groups.next()) {
        rows += groups.getLong(5);
        for (int column = 1; column <= groups.getMetaData().getColumnCount(); column++) {
          digest.add(groups.getString(column));
        }
      }
    }
    return new Outcome(start, first, repeated, rows, digest);
  }
}
