package dev.slotwise.bench.tpcds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.QueryFiles;
import dev.slotwise.bench.tpc.TpcData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TpcdsTest {
  @Test
  void everyQueryAgreesWithDuckDb(@TempDir Path directory) throws IOException, SQLException {
    Path shared = Path.of(System.getProperty("slotwise.shared", ""), "data", "tpcds");
    assumeTrue(Files.isDirectory(shared), "shared data is absent: " + shared);
    TpcdsData data = new TpcdsData(directory.toString());
    data.generate(0.01, 40_000);
    List<Query> queries = QueryFiles.read(shared);
    List<String> failures = new ArrayList<>();
    try (Connection slotwise = Engines.slotwise(Map.of("slots", "2"));
        Connection duckDb = Engines.duckDb(Map.of(), directory)) {
      data.define(TpcData.Mode.TABLES, slotwise);
      data.define(TpcData.Mode.TABLES, duckDb);
      data.prepare(duckDb);
      for (Query query : queries) {
        String failure;
        try {
          failure =
              Reference.of(query, duckDb)
                  .magnifying(data.magnification(query))
                  .difference(query.run(slotwise));
        } catch (SQLException e) {
          // So few rows leave a class with no revenue, and DuckDB does not mind dividing by zero.
          failure =
              query.name().equals("12") && "22012".equals(e.getSQLState()) ? null : e.getMessage();
        }
        if (failure != null) {
          failures.add("\nQuery " + query.name() + ": " + failure);
        }
      }
    }
    assertThat(queries).hasSize(99);
    assertThat(failures).isEmpty();
  }
}
