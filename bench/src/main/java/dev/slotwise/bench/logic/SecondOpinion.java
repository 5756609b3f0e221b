package dev.slotwise.bench.logic;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** DuckDB over a file's tables, for the queries to which SQLite gives another meaning. */
final class SecondOpinion implements AutoCloseable {
  private final Connection duckDb;

  SecondOpinion() throws SQLException {
    duckDb = DriverManager.getConnection("jdbc:duckdb:");
    Engines.execute(
        duckDb, "SET threads = 1; SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
  }

  /** With our widths of numbers. */
  private static String widened(String sql) {
    return sql.replace(" REAL", " DOUBLE").replace(" INTEGER", " BIGINT");
  }

  void execute(String sql) throws SQLException {
    Engines.execute(duckDb, widened(sql));
  }

  /** The rows as the file would have them, or else the error. */
  List<String> answer(LogicRecord query) {
    try {
      return query.print(new Query("", List.of(), widened(query.sql())).run(duckDb).rows());
    } catch (SQLException e) {
      return List.of(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void close() throws SQLException {
    duckDb.close();
  }
}
