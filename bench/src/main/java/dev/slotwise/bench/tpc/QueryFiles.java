package dev.slotwise.bench.tpc;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.BadCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Reads a folder of queries. */
public final class QueryFiles {
  private QueryFiles() {}

  /** The .sql files of a folder, where q09.sql is named 9. */
  public static List<Query> read(Path folder) throws IOException {
    List<Query> queries = new ArrayList<>();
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
