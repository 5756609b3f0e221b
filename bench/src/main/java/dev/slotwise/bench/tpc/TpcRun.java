package dev.slotwise.bench.tpc;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.tpc.QueryTimes.Pair;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Loads both engines, then runs all queries in rounds: the first run, the warm-up, the timed ones.
 * Each query has a text for each round.
 */
record TpcRun(
    TpcData data,
    TpcData.Mode mode,
    List<List<Query>> queries,
    Map<String, String> settings,
    int runs,
    boolean explain)
    implements FreshJvm.Task<TpcRun.Outcome> {

  /** The time to define the tables, and each query's times. */
  record Outcome(Pair load, List<QueryTimes> queries) implements Serializable {}

  @Override
  public Outcome call() throws SQLException {
    try (Connection slotwise = Engines.slotwise(settings);
        Connection duckDb = Engines.duckDb(settings, Path.of(data.folder()))) {
      data.prepare(duckDb);
      Pair load = new Pair(load(slotwise), load(duckDb));
      List<Contest> contests =
          queries.stream()
              .map(query -> new Contest(query, slotwise, duckDb, data.magnification(query.get(0))))
              .toList();
      for (int round = 0; round < queries.get(0).size(); round++) {
        contests.forEach(Contest::runRound);
      }
      if (explain) {
        contests.forEach(Contest::explain);
      }
      return new Outcome(load, contests.stream().map(contest -> contest.times(runs)).toList());
    }
  }

  private double load(Connection connection) throws SQLException {
    long start = System.nanoTime();
    data.define(mode, connection);
    return (System.nanoTime() - start) / 1e6;
  }

  /** One query on both engines. It stops at its first failure. */
  private static final class Contest {
    private final List<Query> texts;
    private Query query;
    private final Connection slotwise;
    private final Connection duckDb;
    private final int magnification;
    private final List<Pair> rounds = new ArrayList<>();
    private @Nullable Reference reference;
    private @Nullable String failure;

    Contest(List<Query> texts, Connection slotwise, Connection duckDb, int magnification) {
      this.magnification = magnification;
      this.texts = texts;
      this.query = texts.get(0);
      this.slotwise = slotwise;
      this.duckDb = duckDb;
    }

    void runRound() {
      if (failure != null) {
        return;
      }
      if (!texts.get(rounds.size()).equals(query)) {
        query = texts.get(rounds.size());
        reference = null;
      }
      String engine = "Slotwise";
      try {
        long start = System.nanoTime();
        Answer answer = query.run(slotwise);
        long middle = System.nanoTime();
        engine = "DuckDB";
        query.run(duckDb);
        rounds.add(new Pair((middle - start) / 1e6, (System.nanoTime() - middle) / 1e6));
        if (reference == null) {
          reference = Reference.of(query, duckDb).magnifying(magnification);
        }
        String difference = reference.difference(answer);
        failure = difference == null ? null : "WRONG: " + difference;
      } catch (SQLException e) {
        failure = "FAILED in " + engine + ": " + e.getMessage();
      }
    }

    void explain() {
      System.out.println("\nQuery " + query.name());
      try {
        Answer plan =
            new Query(query.name(), query.setup(), "EXPLAIN ANALYZE\n" + query.sql()).run(slotwise);
        System.out.println(plan.rows().get(0).get(0));
      } catch (SQLException e) {
        System.out.println(e.getMessage());
      }
    }

    QueryTimes times(int runs) {
      return failure != null
          ? new QueryTimes(query.name(), new Pair(0, 0), new Pair(0, 0), failure)
          : new QueryTimes(
              query.name(),
              rounds.get(0),
              Pair.median(rounds.subList(rounds.size() - runs, rounds.size())),
              null);
    }
  }
}
