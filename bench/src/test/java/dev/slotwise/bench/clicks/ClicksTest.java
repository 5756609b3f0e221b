package dev.slotwise.bench.clicks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClicksTest {
  @Test
  void everyQueryAgreesWithDuckDb(@TempDir Path directory) throws IOException, SQLException {
    ClicksData data = ClicksData.ensure(directory, 0.03);
    try (Connection slotwise = Engines.slotwise(Map.of("slots", "2"));
        Connection duckDb = Engines.duckDb(Map.of(), directory)) {
      data.define(TpcData.Mode.TABLES, slotwise);
      data.define(TpcData.Mode.TABLES, duckDb);
      List<Query> queries = ClicksData.queries(data.rows());
      assertThat(queries).hasSizeGreaterThan(40);
      for (Query query : queries) {
        assertThat(Reference.of(query, duckDb).difference(query.run(slotwise)))
            .as(query.name())
            .isNull();
      }
    }
  }
}
