package dev.slotwise.bench.tpcds;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.tpc.QueryFiles;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpc.TpcSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code bench/run tpcds}. */
@Command(
    name = "tpcds",
    description = "Checks and times TPC-DS beside DuckDB.",
    sortOptions = false)
public final class TpcdsSuite extends TpcSuite {
  TpcdsSuite() {
    super("tpcds", "TPC-DS");
  }

  @Override
  protected List<Query> queries(@Nullable Path folder) throws IOException {
    if (folder == null) {
      throw new BadCall("Name a folder of TPC-DS queries with --queries");
    }
    return QueryFiles.read(folder);
  }

  @Override
  protected TpcData data(Path directory, double scale) throws IOException, SQLException {
    return TpcdsData.ensure(directory, scale);
  }
}
