package dev.slotwise.bench.tpch;

import dev.slotwise.bench.harness.Engines;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** The eight tables at one scale, as Parquet files that DuckDB wrote with its defaults. */
public record TpchData(String folder) implements Serializable {
  /** How queries reach the data. */
  public enum Mode {
    TABLES,
    PARQUET
  }

  /** Makes the files that {@code dataDirectory} does not hold yet. */
  public static TpchData ensure(Path dataDirectory, double scale) throws IOException, SQLException {
    String name = "tpch-" + BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString();
    TpchData data = new TpchData(Files.createDirectories(dataDirectory.resolve(name)).toString());
    for (TpchTable<?> table : TpchTable.getTables()) {
      Path file = data.file(table.getTableName());
      if (!Files.exists(file)) {
        System.err.println("Generating " + file);
        Path partial = Path.of(file + "." + ProcessHandle.current().pid() + ".partial");
        try (Connection duckDb = Engines.duckDb(Map.of(), dataDirectory)) {
          generate(table, scale, duckDb);
          Engines.execute(
              duckDb, "COPY generated TO " + Engines.literal(partial) + " (FORMAT parquet)");
          Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Files.deleteIfExists(partial);
        }
      }
    }
    return data;
  }

  private static <E extends TpchEntity> void generate(
      TpchTable<E> table, double scale, Connection duckDb) throws SQLException {
    List<TpchColumn<E>> columns = table.getColumns();
    Engines.execute(
        duckDb,
        columns.stream()
            .map(column -> column.getColumnName() + " " + typeOf(column) + " NOT NULL")
            .collect(Collectors.joining(", ", "CREATE TABLE generated (", ")")));
    try (DuckDBAppender appender =
        duckDb.unwrap(DuckDBConnection.class).createAppender("generated")) {
      for (E row : table.createGenerator(scale, 1, 1)) {
        appender.beginRow();
        for (TpchColumn<E> column : columns) {
          switch (column.getType().getBase()) {
            case IDENTIFIER -> appender.append(column.getIdentifier(row));
            case INTEGER -> appender.append(column.getInteger(row));
            case DOUBLE -> appender.appendDecimal(Math.round(column.getDouble(row) * 100));
            case DATE -> appender.appendEpochDays(column.getDate(row));
            case VARCHAR -> appender.append(column.getString(row));
          }
        }
        appender.endRow();
      }
    }
  }

  private static String typeOf(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> "BIGINT";
      case INTEGER -> "INTEGER";
      case DOUBLE -> "DECIMAL(15,2)";
      case DATE -> "DATE";
      case VARCHAR -> "VARCHAR";
    };
  }

  public Path file(String table) {
    return Path.of(folder, table + ".parquet");
  }

  /** The statements, the same for both engines, that give each table its name. */
  public List<String> definitions(Mode mode) {
    return TpchTable.getTables().stream()
        .map(TpchTable::getTableName)
        .map(
            table ->
                "CREATE %s %s AS SELECT * FROM read_parquet(%s)"
                    .formatted(
                        mode == Mode.TABLES ? "TABLE" : "VIEW",
                        table,
                        Engines.literal(file(table))))
        .toList();
  }

  public void define(Mode mode, Connection connection) throws SQLException {
    for (String sql : definitions(mode)) {
      Engines.execute(connection, sql);
    }
  }
}
