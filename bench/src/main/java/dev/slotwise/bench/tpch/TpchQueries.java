package dev.slotwise.bench.tpch;

import static java.util.Objects.requireNonNull;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.tpc.QueryFiles;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the queries' text. */
public final class TpchQueries {
  private static final int COUNT = 22;

  private TpchQueries() {}

  /** The queries of a folder, or for null, the generator's own. */
  public static List<Query> read(@Nullable Path folder) throws IOException {
    List<Query> queries = new ArrayList<>();
    if (folder == null) {
      for (int number = 1; number <= COUNT; number++) {
        try (InputStream in =
            requireNonNull(TpchTable.class.getResourceAsStream("queries/q" + number + ".sql"))) {
          queries.add(
              Query.parse(
                  Integer.toString(number), new String(in.readAllBytes(), StandardCharsets.UTF_8)));
        }
      }
      return queries;
    }
    return QueryFiles.read(folder);
  }
}
