package dev.slotwise.bench.clicks;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.tpc.QueryFiles;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpc.TpcSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code bench/run clicks}. */
@Command(
    name = "clicks",
    description = "Checks and times queries over a log of page views beside DuckDB.",
    sortOptions = false)
public final class ClicksSuite extends TpcSuite {
  ClicksSuite() {
    super("clicks", "Page views");
  }

  @Override
  protected List<Query> queries(@Nullable Path folder) throws IOException {
    return folder == null
        ? ClicksData.queries(ClicksData.rowsAt(scale()))
        : QueryFiles.read(folder);
  }

  @Override
  protected TpcData data(Path directory, double scale) throws IOException, SQLException {
    return ClicksData.ensure(directory, scale);
  }
}
