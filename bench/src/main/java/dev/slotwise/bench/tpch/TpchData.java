package dev.slotwise.bench.tpch;

import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** The eight tables at one scale. */
public record TpchData(String folder) implements TpcData {

  /** Makes the files that {@code dataDirectory} does not hold yet. */
  public static TpchData ensure(Path dataDirectory, double scale) throws IOException, SQLException {
    TpchData data = new TpchData(TpcData.folder(dataDirectory, "tpch", scale));
    for (TpchTable<?> table : TpchTable.getTables()) {
      Path file = data.file(table.getTableName());
      if (!Files.exists(file)) {
        System.err.println("Generating " + file);
        try (Connection duckDb = Engines.duckDb(Map.of(), dataDirectory)) {
          generate(table, scale, duckDb);
          TpcData.write(duckDb, "FROM generated", file);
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

  @Override
  public List<String> tables() {
    return TpchTable.getTables().stream().map(TpchTable::getTableName).toList();
  }
}
