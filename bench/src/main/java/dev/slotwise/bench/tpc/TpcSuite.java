package dev.slotwise.bench.tpc;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import dev.slotwise.bench.tpc.QueryTimes.Pair;
import dev.slotwise.bench.tpc.TpcData.Mode;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Checks and times the queries of a TPC benchmark beside DuckDB. */
public abstract class TpcSuite implements Callable<Integer> {
  @Mixin SuiteOptions options = new SuiteOptions();

  @Option(
      names = "--mode",
      paramLabel = "tables|parquet",
      description = "Runs only on tables or only on files.")
  @Nullable Mode onlyMode;

  @Option(
      names = "--warmups",
      paramLabel = "N",
      description = "Untimed rounds after the first run; 5 by default.")
  int warmUps = 5;

  @Option(names = "--runs", paramLabel = "N", description = "Timed rounds; 7 by default.")
  int runs = 7;

  @Option(names = "--isolate", description = "Gives each query a JVM of its own.")
  boolean isolate;

  @Option(
      names = "--explain",
      description = "Prints EXPLAIN ANALYZE of each query once it is warm.")
  boolean explain;

  @Option(
      names = "--statistics-cost",
      description = "Instead of DuckDB, compares with Slotwise collecting no statistics.")
  boolean statisticsCost;

  @Option(
      names = "--scaling",
      description = "Runs each query on one slot and on all, and compares the two.")
  boolean scaling;

  @Option(
      names = "--new-literals",
      description = "Gives each round's queries literals that no earlier round had.")
  boolean newLiterals;

  private final String name;
  private final String title;

  protected TpcSuite(String name, String title) {
    this.name = name;
    this.title = title;
  }

  /** The queries in a folder, which is null if none was named and the shared one is absent. */
  protected abstract List<Query> queries(@Nullable Path folder) throws IOException;

  protected final double scale() {
    return options.scale();
  }

  /** A query's text with other literals for each round from 1. */
  protected String withOtherLiterals(String sql, int round) {
    throw new BadCall("--new-literals works only for tpch");
  }

  private List<Query> rounds(Query query) {
    List<Query> rounds = new ArrayList<>(List.of(query));
    for (int round = 1; round <= warmUps + runs; round++) {
      int number = round;
      rounds.add(newLiterals ? query.rewritten(sql -> withOtherLiterals(sql, number)) : query);
    }
    if (newLiterals && Set.copyOf(rounds).size() < rounds.size()) {
      throw new BadCall("Query " + query.name() + " has too few other literals for so many rounds");
    }
    return rounds;
  }

  /** Makes the files that a directory does not hold yet. */
  protected abstract TpcData data(Path directory, double scale) throws IOException, SQLException;

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    if (runs < 1 || warmUps < 0) {
      throw new BadCall("--runs must be at least 1, and --warmups at least 0");
    }
    Path folder = options.queries(name);
    List<Query> queries = options.choose(queries(folder), Query::name);
    Map<String, String> settings = options.settings();
    TpcData data = data(options.dataDirectory(), options.scale());
    if (statisticsCost) {
      if (runs < 2) {
        throw new BadCall("--statistics-cost needs --runs of at least 2");
      }
      Mode mode = onlyMode == null ? Mode.TABLES : onlyMode;
      System.out.printf("%s at scale %s; %s%n", title, options.scale(), Engines.describeMachine());
      System.out.print(
          FreshJvm.call(new StatisticsCost(data, mode, queries, settings, warmUps, runs)));
      return 0;
    }
    printMethod(folder, settings);
    if (scaling) {
      Mode mode = onlyMode == null ? Mode.TABLES : onlyMode;
      new Scaling(data, mode, queries, settings, warmUps, runs).print();
      return 0;
    }
    List<List<Query>> groups = isolate ? queries.stream().map(List::of).toList() : List.of(queries);
    boolean right = true;
    for (Mode mode : onlyMode == null ? List.of(Mode.values()) : List.of(onlyMode)) {
      List<TpcRun.Outcome> outcomes = new ArrayList<>();
      for (List<Query> group : groups) {
        outcomes.add(run(data, mode, group, settings));
      }
      right &= print(mode, outcomes);
    }
    return right ? 0 : 1;
  }

  private TpcRun.Outcome run(
      TpcData data, Mode mode, List<Query> queries, Map<String, String> settings)
      throws IOException, InterruptedException {
    return FreshJvm.call(
        new TpcRun(
            data, mode, queries.stream().map(this::rounds).toList(), settings, runs, explain));
  }

  private void printMethod(@Nullable Path folder, Map<String, String> settings)
      throws SQLException {
    System.out.printf("%s at scale %s; %s%n", title, options.scale(), Engines.describeMachine());
    System.out.printf("Queries:   %s%n", folder == null ? "those of the generator" : folder);
    System.out.printf("Slotwise:  %s%n", settings);
    try (Connection duckDb = Engines.duckDb(settings, options.dataDirectory())) {
      System.out.printf(
          "DuckDB:    %s, threads=%s; %s%n",
          duckDb.getMetaData().getDatabaseProductVersion(),
          settings.get("slots"),
          Engines.DUCKDB_CACHES);
    }
    System.out.printf(
        "First run: the query's first execution, in a fresh JVM that has defined the tables%s%n",
        isolate ? "" : " and run the queries above it once");
    System.out.printf(
        "Warm:      the median of %d runs, after the first and %d more%s%n",
        runs, warmUps, newLiterals ? ", each with new literals" : "");
    System.out.println(
        "Times are milliseconds from SQL text to last row through JDBC; a ratio is Slotwise over DuckDB.");
  }

  /** Returns whether every answer was right. */
  private static boolean print(Mode mode, List<TpcRun.Outcome> outcomes) {
    List<QueryTimes> all =
        outcomes.stream().flatMap(outcome -> outcome.queries().stream()).toList();
    String heading = "%10s %9s %6s".formatted("Slotwise", "DuckDB", "ratio");
    System.out.printf(
        "%n%-15s %27s %27s%n",
        mode == Mode.TABLES ? "On tables" : "On Parquet", "warm", "first run");
    printRow("query", heading, heading);
    for (QueryTimes times : all) {
      if (times.failure() == null) {
        printRow(times.query(), times.warm().columns(), times.first().columns());
      } else {
        System.out.printf("%-15s %s%n", times.query(), times.failure());
      }
    }
    long failures = all.stream().filter(times -> times.failure() != null).count();
    if (failures > 0) {
      System.out.printf(
          "%d of %d queries failed or were wrong, so there is no mean.%n", failures, all.size());
      return false;
    }
    printRow(
        "geometric mean",
        Pair.geometricMean(all.stream().map(QueryTimes::warm).toList()).columns(),
        Pair.geometricMean(all.stream().map(QueryTimes::first).toList()).columns());
    if (mode == Mode.TABLES) {
      printRow(
          "loading",
          "",
          Pair.median(outcomes.stream().map(TpcRun.Outcome::load).toList()).columns());
    }
    System.out.printf("All answers of all %d queries agree with DuckDB.%n", all.size());
    return true;
  }

  private static void printRow(String label, String warm, String first) {
    System.out.printf("%-15s %27s %27s%n", label, warm, first);
  }
}
