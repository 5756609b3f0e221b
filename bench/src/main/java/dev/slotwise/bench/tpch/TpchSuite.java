package dev.slotwise.bench.tpch;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpc.TpcSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code bench/run tpch}. */
@Command(name = "tpch", description = "Checks and times TPC-H beside DuckDB.", sortOptions = false)
public final class TpchSuite extends TpcSuite {
  TpchSuite() {
    super("tpch", "TPC-H");
  }

  @Override
  protected List<Query> queries(@Nullable Path folder) throws IOException {
    return TpchQueries.read(folder);
  }

  @Override
  protected String withOtherLiterals(String sql, int round) {
    return OtherLiterals.of(sql, round);
  }

  @Override
  protected TpcData data(Path directory, double scale) throws IOException, SQLException {
    return TpchData.ensure(directory, scale);
  }
}
