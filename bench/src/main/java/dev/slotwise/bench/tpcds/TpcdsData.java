package dev.slotwise.bench.tpcds;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import io.trino.tpcds.Results;
import io.trino.tpcds.Session;
import io.trino.tpcds.Table;
import io.trino.tpcds.column.ColumnType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** The 24 tables of TPC-DS at one scale. */
public record TpcdsData(String folder) implements TpcData {
  /** Makes the files that {@code dataDirectory} does not hold yet. */
  public static TpcdsData ensure(Path dataDirectory, double scale)
      throws IOException, SQLException {
    TpcdsData data = new TpcdsData(TpcData.folder(dataDirectory, "tpcds", scale));
    data.generate(scale, Long.MAX_VALUE);
    return data;
  }

  @Override
  public List<String> tables() {
    return generated().map(Table::getName).toList();
  }

  /** DuckDB divides decimals as doubles, and would round 23.00 / 40 down to 0.57. */
  @Override
  public void prepare(Connection duckDb) throws SQLException {
    Engines.execute(
        duckDb,
        "CREATE MACRO round(x, places := 0) AS system.main.round(CAST(x AS DECIMAL(38,12)), places)");
  }

  /** Queries 58, 61 and 83 make a quotient a percentage, and query 66 adds two. */
  @Override
  public int magnification(Query query) {
    return Map.of("58", 100, "61", 100, "83", 100, "66", 2).getOrDefault(query.name(), 1);
  }

  private static Stream<Table> generated() {
    return Table.getBaseTables().stream().filter(table -> table != Table.DBGEN_VERSION);
  }

  /** {@code mostRows} cuts short the tables that are large at any scale. */
  void generate(double scale, long mostRows) throws IOException, SQLException {
    Session session = Session.getDefaultSession().withScale(scale);
    for (Table table : generated().filter(table -> !table.isChild()).toList()) {
      // The returns are drawn along with their sales.
      List<Table> family = table.hasChild() ? List.of(table, table.getChild()) : List.of(table);
      if (!family.stream().allMatch(member -> Files.exists(file(member.getName())))) {
        System.err.println("Generating " + file(table.getName()));
        long rows = Math.min(mostRows, session.getScaling().getRowCount(table));
        try (Connection duckDb = Engines.duckDb(Map.of(), Path.of(folder))) {
          load(family, Results.constructResults(table, 1, rows, session), duckDb);
          for (Table member : family) {
            TpcData.write(duckDb, typed(member), file(member.getName()));
          }
        }
      }
    }
  }

  /** Fills tables of text, which is how the generator gives its values. */
  private static void load(List<Table> family, Results results, Connection duckDb)
      throws SQLException {
    List<DuckDBAppender> appenders = new ArrayList<>();
    for (Table table : family) {
      Engines.execute(
          duckDb,
          Arrays.stream(table.getColumns())
              .map(column -> column.getName() + " VARCHAR")
              .collect(Collectors.joining(", ", "CREATE TABLE " + table.getName() + " (", ")")));
      appenders.add(duckDb.unwrap(DuckDBConnection.class).createAppender(table.getName()));
    }
    for (List<List<String>> rows : results) {
      for (int i = 0; i < rows.size(); i++) {
        DuckDBAppender appender = appenders.get(i).beginRow();
        for (String value : rows.get(i)) {
          appender.append(value);
        }
        appender.endRow();
      }
    }
    for (DuckDBAppender appender : appenders) {
      appender.close();
    }
  }

  private static String typed(Table table) {
    return Arrays.stream(table.getColumns())
        .map(
            column ->
                "CAST(%1$s AS %2$s) AS %1$s".formatted(column.getName(), typeOf(column.getType())))
        .collect(Collectors.joining(", ", "SELECT ", " FROM " + table.getName()));
  }

  private static String typeOf(ColumnType type) {
    return switch (type.getBase()) {
      case IDENTIFIER -> "BIGINT";
      case DECIMAL ->
          "DECIMAL(%d,%d)"
              .formatted(type.getPrecision().orElseThrow(), type.getScale().orElseThrow());
      case CHAR, VARCHAR -> "VARCHAR";
      case INTEGER, DATE, TIME -> type.getBase().name();
    };
  }
}
