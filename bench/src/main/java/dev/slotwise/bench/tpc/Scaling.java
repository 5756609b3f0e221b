package dev.slotwise.bench.tpc;

import static java.util.Objects.requireNonNull;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.tpc.QueryTimes.Pair;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.ToDoubleFunction;

/**
 * Times each query on one slot and on all, back to back in one JVM, so that the machine's drift is
 * the same for both. Two controls show what the machine allows: DuckDB's own gain, and the
 * throughput of as many copies of the query at once as there are slots, which leave none idle.
 */
record Scaling(
    TpcData data,
    TpcData.Mode mode,
    List<Query> queries,
    Map<String, String> settings,
    int warmUps,
    int runs)
    implements Serializable {

  /** A way to run the query at a position, which returns its milliseconds. */
  private interface Way {
    double time(int query) throws SQLException, InterruptedException, ExecutionException;
  }

  /** The engines have a JVM each, since three copies of large tables may not fit in memory. */
  void print() throws IOException, InterruptedException {
    double[][] ours = FreshJvm.call(new OnSlotwise(this));
    double[][] theirs = FreshJvm.call(new OnDuckDb(this));
    String heading = "%10s %9s %6s".formatted("1 slot", slots() + " slots", "ratio");
    System.out.printf("%n%-15s %27s %8s %27s%n", "", "Slotwise", "", "DuckDB");
    System.out.printf("%-15s %27s %8s %27s%n", "query", heading, "at once", heading);
    for (int i = 0; i < queries.size(); i++) {
      int query = i;
      printRow(queries.get(i).name(), ours, theirs, times -> times[query]);
    }
    printRow("geometric mean", ours, theirs, QueryTimes::geometricMean);
    System.out.printf("All answers of all %d queries agree with DuckDB.%n", queries.size());
  }

  private static void printRow(
      String label, double[][] ours, double[][] theirs, ToDoubleFunction<double[]> figure) {
    double single = figure.applyAsDouble(ours[0]);
    System.out.printf(
        Locale.ROOT,
        "%-15s %27s %8.2f %27s%n",
        label,
        new Pair(single, figure.applyAsDouble(ours[1])).columns(),
        single / figure.applyAsDouble(ours[2]),
        new Pair(figure.applyAsDouble(theirs[0]), figure.applyAsDouble(theirs[1])).columns());
  }

  private int slots() {
    return Integer.parseInt(requireNonNull(settings.get("slots")));
  }

  private Connection duckDb(TpcData.Mode tables) throws SQLException {
    Connection duckDb = Engines.duckDb(settings, Path.of(data.folder()));
    data.prepare(duckDb);
    data.define(tables, duckDb);
    return duckDb;
  }

  /** For each way, each query's median. */
  private double[][] medians(Way... ways)
      throws SQLException, InterruptedException, ExecutionException {
    double[][][] times = new double[ways.length][queries.size()][runs];
    for (int round = -1 - warmUps; round < runs; round++) {
      for (int query = 0; query < queries.size(); query++) {
        // Whichever runs later finds warmer caches, so the order turns.
        for (int turn = 0; turn < ways.length; turn++) {
          int way = Math.floorMod(round + query + turn, ways.length);
          times[way][query][Math.max(0, round)] = ways[way].time(query);
        }
      }
    }
    return Arrays.stream(times)
        .map(way -> Arrays.stream(way).mapToDouble(QueryTimes::median).toArray())
        .toArray(double[][]::new);
  }

  private record OnDuckDb(Scaling scaling) implements FreshJvm.Task<double[][]> {
    @Override
    public double[][] call() throws SQLException, InterruptedException, ExecutionException {
      try (Connection duckDb = scaling.duckDb(scaling.mode)) {
        return scaling.medians(
            query -> time(duckDb, query, 1), query -> time(duckDb, query, scaling.slots()));
      }
    }

    private double time(Connection duckDb, int query, int threads) throws SQLException {
      Engines.execute(duckDb, "SET threads = " + threads);
      long start = System.nanoTime();
      scaling.queries.get(query).run(duckDb);
      return (System.nanoTime() - start) / 1e6;
    }
  }

  private record OnSlotwise(Scaling scaling) implements FreshJvm.Task<double[][]> {
    @Override
    public double[][] call() throws SQLException, InterruptedException, ExecutionException {
      List<Reference> references = references();
      Map<String, String> oneSlot = new TreeMap<>(scaling.settings);
      oneSlot.put("slots", "1");
      List<Connection> all = new ArrayList<>();
      try (Connection single = Engines.slotwise(oneSlot)) {
        for (int i = 0; i < scaling.slots(); i++) {
          all.add(Engines.slotwise("mem:scaling", scaling.settings));
        }
        scaling.data.define(scaling.mode, single);
        scaling.data.define(scaling.mode, all.get(0));
        return scaling.medians(
            query -> time(scaling.queries.get(query), List.of(single), references.get(query)),
            query -> time(scaling.queries.get(query), all.subList(0, 1), references.get(query)),
            query -> time(scaling.queries.get(query), all, references.get(query)) / all.size());
      } finally {
        for (Connection connection : all) {
          connection.close();
        }
      }
    }

    private List<Reference> references() throws SQLException {
      List<Reference> references = new ArrayList<>();
      try (Connection duckDb = scaling.duckDb(TpcData.Mode.PARQUET)) {
        for (Query query : scaling.queries) {
          references.add(Reference.of(query, duckDb).magnifying(scaling.data.magnification(query)));
        }
      }
      return references;
    }

    /** The milliseconds until all connections have the answer. The first uses this thread. */
    private static double time(Query query, List<Connection> connections, Reference reference)
        throws SQLException, InterruptedException, ExecutionException {
      long start = System.nanoTime();
      List<Future<Answer>> others = new ArrayList<>();
      for (Connection connection : connections.subList(1, connections.size())) {
        FutureTask<Answer> other = new FutureTask<>(() -> query.run(connection));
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
  }
}
