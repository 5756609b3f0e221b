package dev.slotwise.bench.harness;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;

/** Opens each engine on a private, temporary database unless one on disk is named. */
public final class Engines {
  /** How DuckDB's caches are set, to print beside its times. */
  public static final String DUCKDB_CACHES =
      "parquet_metadata_cache=true, as Slotwise also keeps footers; cache_local_files=false, its default";

  private Engines() {}

  public static Connection slotwise(Map<String, String> settings) throws SQLException {
    return slotwise("", settings);
  }

  public static Connection slotwise(String database, Map<String, String> settings)
      throws SQLException {
    Properties properties = new Properties();
    settings.forEach(properties::setProperty);
    return DriverManager.getConnection("jdbc:slotwise:" + database, properties);
  }

  /** Gives DuckDB as many threads as {@code settings} give Slotwise slots. */
  public static Connection duckDb(Map<String, String> settings, Path dataDirectory)
      throws SQLException {
    return duckDb("", settings, dataDirectory);
  }

  public static Connection duckDb(String database, Map<String, String> settings, Path dataDirectory)
      throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("threads", settings.getOrDefault("slots", "1"));
    properties.setProperty("autoinstall_known_extensions", "false");
    properties.setProperty("default_null_order", "nulls_first_on_asc_last_on_desc");
    properties.setProperty(
        "temp_directory",
        dataDirectory.resolve("duckdb-" + ProcessHandle.current().pid()).toString());
    Connection connection = DriverManager.getConnection("jdbc:duckdb:" + database, properties);
    execute(connection, "SET parquet_metadata_cache = true");
    execute(connection, "SET cache_local_files = false");
    return connection;
  }

  public static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** A path as an SQL string. */
  public static String literal(Path path) {
    return "'" + path.toString().replace("'", "''") + "'";
  }

  public static String describeMachine() {
    return "%d cores, %s %s, Java %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            System.getProperty("java.version"));
  }
}
