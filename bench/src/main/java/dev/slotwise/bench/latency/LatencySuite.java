package dev.slotwise.bench.latency;

import static dev.slotwise.bench.latency.LatencyRun.Outcome.quantile;

import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench/run latency}. */
@Command(
    name = "latency",
    description = "Times small queries beside DuckDB, and the start of ./slotwise.",
    sortOptions = false)
public final class LatencySuite implements Callable<Integer> {
  private static final String START_UP = "start-up";
  private static final int STARTS = 5;
  private static final List<String> FIRST_STATEMENTS =
      List.of(
          "SELECT 1",
          "SELECT city, SUM(qty) FROM 'examples/orders.csv' GROUP BY city ORDER BY city");

  @Mixin SuiteOptions options = new SuiteOptions();

  @Option(
      names = "--warmups",
      paramLabel = "N",
      description = "Runs of each query before the timed ones; 3000 by default.")
  int warmUps = 3000;

  @Option(names = "--runs", paramLabel = "N", description = "Timed runs; 500 by default.")
  int runs = 500;

  LatencySuite() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (runs < 1 || warmUps < 0 || (long) runs + warmUps > SmallQuery.ORDERS) {
      throw new BadCall(
          "--runs must be at least 1 and --warmups at least 0, and there are only %d different texts"
              .formatted(SmallQuery.ORDERS));
    }
    List<String> chosen =
        options.choose(
            Stream.concat(SmallQuery.ALL.stream().map(SmallQuery::name), Stream.of(START_UP))
                .toList(),
            name -> name);
    List<SmallQuery> queries =
        SmallQuery.ALL.stream().filter(query -> chosen.contains(query.name())).toList();
    Map<String, String> settings = options.settings();
    System.out.printf("Latency; %s; %s%n", Engines.describeMachine(), settings);
    if (!queries.isEmpty()) {
      String folder = options.dataDirectory().toString();
      print(FreshJvm.call(new LatencyRun(queries, settings, folder, warmUps, runs)));
    }
    if (chosen.contains(START_UP)) {
      System.out.printf("%nSeconds of ./slotwise -c, the median of %d after a first:%n", STARTS);
      for (String sql : FIRST_STATEMENTS) {
        System.out.printf(Locale.ROOT, "%6.2f  %s%n", startUpMillis(sql) / 1e3, sql);
      }
    }
    return 0;
  }

  private void print(List<LatencyRun.Outcome> outcomes) {
    int all = warmUps + runs;
    int early = Math.min(all, LatencyRun.EARLY_RUNS);
    System.out.printf(
        "Milliseconds to the last row through JDBC. Warm is %d runs after %d; early is the first %d.%n%n",
        runs, warmUps, early);
    System.out.printf("%-15s %25s %18s %18s%n", "", "warm median", "warm 99th", "early median");
    String pair = "%9s %8s".formatted("Slotwise", "DuckDB");
    System.out.printf("%-15s %s %6s %s %s%n", "query", pair, "ratio", pair, pair);
    for (LatencyRun.Outcome outcome : outcomes) {
      double ours = quantile(outcome.slotwise(), warmUps, all, 0.5);
      double theirs = quantile(outcome.duckDb(), warmUps, all, 0.5);
      System.out.printf(
          Locale.ROOT,
          "%-15s %9.3f %8.3f %6.2f %9.3f %8.3f %9.3f %8.3f%n",
          outcome.query() + (outcome.prepared() ? ", prepared" : ", new text"),
          ours,
          theirs,
          ours / theirs,
          quantile(outcome.slotwise(), warmUps, all, 0.99),
          quantile(outcome.duckDb(), warmUps, all, 0.99),
          quantile(outcome.slotwise(), 0, early, 0.5),
          quantile(outcome.duckDb(), 0, early, 0.5));
    }
    System.out.println("The answers of all timed runs agree with DuckDB.");
  }

  /** The first call is not counted, since it may build the jar and its archive. */
  private static double startUpMillis(String sql) throws IOException, InterruptedException {
    List<String> command = List.of(SuiteOptions.root().resolve("slotwise").toString(), "-c", sql);
    long[] nanos = new long[1 + STARTS];
    for (int i = 0; i < nanos.length; i++) {
      long start = System.nanoTime();
      Process process =
          new ProcessBuilder(command)
              .directory(SuiteOptions.root().toFile())
              .redirectErrorStream(true)
              .start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException("./slotwise failed: " + output);
      }
      nanos[i] = System.nanoTime() - start;
    }
    return quantile(nanos, 1, nanos.length, 0.5);
  }
}
