package dev.slotwise.bench.tpch;

import static java.util.Objects.requireNonNull;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.BadCall;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the queries' text. */
public final class TpchQueries {
  private static final int COUNT = 22;

  private TpchQueries() {}

  /** The .sql files of a folder, where q09.sql is named 9; or for null, the generator's own. */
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
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".sql")).toList()) {
        String name = String.valueOf(file.getFileName()).replaceAll("^[qQ]?0*(?=\\d)|\\.sql$", "");
        queries.add(Query.parse(name, Files.readString(file)));
      }
    }
    if (queries.isEmpty()) {
      throw new BadCall(folder + " holds no .sql file");
    }
    queries.sort(
        Comparator.comparingInt((Query query) -> query.name().length()).thenComparing(Query::name));
    return queries;
  }
}
