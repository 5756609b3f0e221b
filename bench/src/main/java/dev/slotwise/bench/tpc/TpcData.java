package dev.slotwise.bench.tpc;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** A benchmark's tables at one scale, as Parquet files that DuckDB wrote with its defaults. */
public interface TpcData extends Serializable {
  /** How queries reach the data. */
  enum Mode {
    TABLES,
    PARQUET
  }

  String folder();

  List<String> tables();

  /** Makes the folder for a benchmark at a scale, if there is none. */
  static String folder(Path dataDirectory, String benchmark, double scale) throws IOException {
    String name = benchmark + "-" + BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString();
    return Files.createDirectories(dataDirectory.resolve(name)).toString();
  }

  /** Writes a query's rows to a file that appears only once it is complete. */
  static void write(Connection duckDb, String query, Path file) throws IOException, SQLException {
    Path partial = Path.of(file + "." + ProcessHandle.current().pid() + ".partial");
    try {
      String format = file.toString().endsWith(".csv") ? "csv" : "parquet";
      Engines.execute(
          duckDb, "COPY (%s) TO %s (FORMAT %s)".formatted(query, Engines.literal(partial), format));
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Makes DuckDB mean by the queries what the benchmark does, where it would not. */
  default void prepare(Connection duckDb) throws SQLException {}

  /** The most by which a query multiplies a quotient that has been rounded. */
  default int magnification(Query query) {
    return 1;
  }

  default Path file(String table) {
    return Path.of(folder(), table + ".parquet");
  }

  /** The statements, the same for both engines, that give each table its name. */
  default List<String> definitions(Mode mode) {
    return tables().stream()
        .map(
            table ->
                "CREATE %s %s AS SELECT * FROM read_parquet(%s)"
                    .formatted(
                        mode == Mode.TABLES ? "TABLE" : "VIEW",
                        table,
                        Engines.literal(file(table))))
        .toList();
  }

  default void define(Mode mode, Connection connection) throws SQLException {
    for (String sql : definitions(mode)) {
      Engines.execute(connection, sql);
    }
  }
}
