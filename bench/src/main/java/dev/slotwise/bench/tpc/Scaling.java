package dev.slotwise.bench.tpc;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.tpc.QueryTimes.Pair;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Times each query on two engines in one JVM: one with a single slot, and one with all of them. */
record Scaling(
    TpcData data,
    TpcData.Mode mode,
    List<Query> queries,
    Map<String, String> settings,
    int warmUps,
    int runs)
    implements FreshJvm.Task<String> {
  @Override
  public String call() throws SQLException {
    Map<String, String> single = new HashMap<>(settings);
    single.put("slots", "1");
    try (Connection one = Engines.slotwise(single);
        Connection all = Engines.slotwise(settings);
        Connection duckDb = Engines.duckDb(settings, Path.of(data.folder()))) {
      data.define(mode, one);
      data.define(mode, all);
      data.prepare(duckDb);
      data.define(TpcData.Mode.PARQUET, duckDb);
      List<Reference> references = new ArrayList<>();
      List<List<Pair>> times = new ArrayList<>();
      for (Query query : queries) {
        references.add(Reference.of(query, duckDb));
        times.add(new ArrayList<>());
      }
      for (int round = -1 - warmUps; round < runs; round++) {
        for (int i = 0; i < queries.size(); i++) {
          Pair pair =
              new Pair(
                  time(queries.get(i), references.get(i), one),
                  time(queries.get(i), references.get(i), all));
          if (round >= 0) {
            times.get(i).add(pair);
          }
        }
      }
      return report(times.stream().map(Pair::median).toList());
    }
  }

  private static double time(Query query, Reference reference, Connection connection)
      throws SQLException {
    long start = System.nanoTime();
    Answer answer = query.run(connection);
    double millis = (System.nanoTime() - start) / 1e6;
    String difference = reference.difference(answer);
    if (difference != null) {
      throw new SQLException("Query " + query.name() + " is wrong: " + difference);
    }
    return millis;
  }

  private String report(List<Pair> medians) {
    StringBuilder text =
        new StringBuilder(
            "%-15s %10s %9s %6s%n"
                .formatted("query", "1 slot", settings.get("slots") + " slots", "ratio"));
    for (int i = 0; i < queries.size(); i++) {
      text.append("%-15s %s%n".formatted(queries.get(i).name(), medians.get(i).columns()));
    }
    return text
        + "%-15s %s%nAll answers agree with DuckDB.%n"
            .formatted("geometric mean", Pair.geometricMean(medians).columns());
  }
}
