package dev.slotwise.bench.tpc;

import dev.slotwise.bench.answer.Answer;
import java.util.ArrayList;
import java.sql.Connection;
import dev.slotwise.bench.harness.Engines;
import java.util.concurrent.ExecutionException;
import dev.slotwise.bench.harness.FreshJvm;
import java.util.function.Function;
import java.util.concurrent.Future;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.nio.file.Path;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import java.sql.SQLException;
import java.util.TreeMap;
import static java.util.Objects.requireNonNull;
import dev.slotwise.bench.tpc.QueryTimes.Pair;
import java.util.concurrent.FutureTask;

/**
 * Times each query on one slot and on all, back to back in one JVM, so that the machine's drift is
 * the same for both. Two controls show what the machine allows: DuckDB's own gain, and the
 * throughput of as many copies of the query at once as there are slots, which leave none idle.
 */
record Scaling(TpcData data, TpcData.Mode mode, List<Query> queries, Map<String, String> settings, int warmUps, int runs)
    implements FreshJvm.Task<String> {

  /** Milliseconds; {@code copies} is for each of the copies that ran at once. */
  private record Round(Pair single, Pair all, double copies) {
    static Round of(List<Round> rounds, Function<List<Pair>, Pair> summary) {
      return new Round(
          summary.apply(rounds.stream().map(Round::single).toList()),
          summary.apply(rounds.stream().map(Round::all).toList()),
          summary.apply(rounds.stream().map(round -> new Pair(round.copies, 0)).toList()).slotwise());
    }

    String row(String label) {
      return String.format(
          Locale.ROOT,
          "%-15s %27s %8.2f %27s%n",
          label,
          new Pair(single.slotwise(), all.slotwise()).columns(),
          single.slotwise() / copies,
          new Pair(single.duckDb(), all.duckDb()).columns());
    }
  }

  @Override
  public String call() throws SQLException, InterruptedException, ExecutionException {
    Map<String, String> oneSlot = new TreeMap<>(settings);
    oneSlot.put("slots", "1");
    List<Connection> all = new ArrayList<>();
    try (Connection single = Engines.slotwise(oneSlot);
        Connection duckDb = Engines.duckDb(settings, Path.of(data.folder()))) {
      for (int i = 0; i < slots(); i++) {
        all.add(Engines.slotwise("mem:scaling", settings));
      }
      data.prepare(duckDb);
      for (Connection engine : List.of(single, all.get(0), duckDb)) {
        data.define(mode, engine);
      }
      return table(measure(single, all, duckDb));
    } finally {
      for (Connection connection : all) {
        connection.close();
      }
    }
  }

  private int slots() {
    return Integer.parseInt(requireNonNull(settings.get("slots")));
  }

  /** Each query's medians. */
  private List<Round> measure(Connection single, List<Connection> all, Connection duckDb)
      throws SQLException, InterruptedException, ExecutionException {
    List<Reference> references = new ArrayList<>();
    List<List<Round>> rounds = new ArrayList<>();
    for (Query query : queries) {
      references.add(Reference.of(query, duckDb).magnifying(data.magnification(query)));
      rounds.add(new ArrayList<>());
    }
    for (int round = -1 - warmUps; round < runs; round++) {
      for (int i = 0; i < queries.size(); i++) {
        Query query = queries.get(i);
        double one = time(query, List.of(single), references.get(i));
        double many = time(query, all.subList(0, 1), references.get(i));
        double copies = time(query, all, references.get(i)) / all.size();
        if (round >= 0) {
          rounds.get(i).add(new Round(new Pair(one, timeDuckDb(query, duckDb, 1)), new Pair(many, timeDuckDb(query, duckDb, slots())), copies));
        }
      }
    }
    return rounds.stream().map(times -> Round.of(times, Pair::median)).toList();
  }

  /** The milliseconds until all connections have the answer. The first uses this thread. */
  private static double time(Query query, List<Connection> connections, Reference reference)
      throws SQLException, InterruptedException, ExecutionException {
    long start = System.nanoTime();
    List<Future<Answer>> others = new ArrayList<>();
    for (Connection connection : connections.subList(1, connections.size())) {
      FutureTask<Answer> other = new FutureTask<>(() -> new Query(query.name(), List.of(), query.sql()).run(connection));
      new Thread(other).start();
      others.add(other);
    }
    List<Answer> answers = new ArrayList<>(List.of(query.run(connections.get(0))));
    for (Future<Answer> other : others) {
      answers.add(other.get());
    }
    double millis = (System.nanoTime() - start) / 1e6;
    for (Answer answer : answers) {
      String difference = reference.difference(answer);
      if (difference != null) {
        throw new SQLException("WRONG answer to " + query.name() + ": " + difference);
      }
    }
    return millis;
  }

  private static double timeDuckDb(Query query, Connection duckDb, int threads) throws SQLException {
    Engines.execute(duckDb, "SET threads = " + threads);
    long start = System.nanoTime();
    query.run(duckDb);
    return (System.nanoTime() - start) / 1e6;
  }

  private String table(List<Round> medians) {
    String heading = "%10s %9s %6s".formatted("1 slot", slots() + " slots", "ratio");
    StringBuilder text = new StringBuilder("%n%-15s %27s %8s %27s%n".formatted("", "Slotwise", "", "DuckDB"));
    text.append("%-15s %27s %8s %27s%n".formatted("query", heading, "at once", heading));
    for (int i = 0; i < queries.size(); i++) {
      text.append(medians.get(i).row(queries.get(i).name()));
    }
    return text
        + Round.of(medians, Pair::geometricMean).row("geometric mean")
        + "All answers of all %d queries agree with DuckDB.%n".formatted(queries.size());
  }
}
