package dev.slotwise.bench.tpch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The generator's own queries always run, and the shared ones too where they are present. */
class TpchTest {
  private static final Map<Query, Reference> REFERENCES = new LinkedHashMap<>();
  private static TpchData data;

  @BeforeAll
  static void generate(@TempDir Path directory) throws IOException, SQLException {
    data = TpchData.ensure(directory, 0.01);
    try (Connection duckDb = Engines.duckDb(Map.of(), directory)) {
      data.define(TpcData.Mode.TABLES, duckDb);
      Path shared = Path.of(System.getProperty("slotwise.shared", ""), "data", "tpch");
      List<Query> queries =
          new ArrayList<>(Files.isDirectory(shared) ? TpchQueries.read(shared) : List.of());
      queries.addAll(TpchQueries.read(null));
      for (Query query : queries) {
        REFERENCES.put(query, Reference.of(query, duckDb));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"TABLES,1", "TABLES,2", "TABLES,8", "PARQUET,1", "PARQUET,2", "PARQUET,8"})
  void everyQueryAgreesWithDuckDb(TpcData.Mode mode, String slots) throws SQLException {
    check(mode, Map.of("slots", slots, "column_cache", "false"));
  }

  @Test
  void everyQueryAgreesThroughTheColumnCache() throws SQLException {
    check(TpcData.Mode.PARQUET, Map.of("column_cache", "true", "memory_limit", "512MB"));
  }

  private static void check(TpcData.Mode mode, Map<String, String> settings) throws SQLException {
    List<String> failures = new ArrayList<>();
    try (Connection slotwise = Engines.slotwise(settings)) {
      data.define(mode, slotwise);
      REFERENCES.forEach(
          (query, reference) -> {
            String failure;
            try {
              failure = reference.difference(query.run(slotwise));
            } catch (SQLException e) {
              failure = e.getMessage();
            }
            if (failure != null) {
              failures.add("\nQuery " + query.name() + ": " + failure);
            }
          });
    }
    assertThat(REFERENCES).hasSizeGreaterThanOrEqualTo(22);
    assertThat(failures).isEmpty();
  }
}
