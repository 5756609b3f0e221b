package dev.slotwise.bench.fairness;

import dev.slotwise.bench.fairness.FairnessRun.Outcome;
import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import dev.slotwise.bench.tpch.TpchData;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench/run fairness}. */
@Command(
    name = "fairness",
    description = "Times a long and a short query beside twenty heavy ones, also on DuckDB.",
    sortOptions = false)
public final class FairnessSuite implements Callable<Integer> {
  @Mixin SuiteOptions options = new SuiteOptions();

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description =
          "How long the short query is timed under load; 6 by default. The other phases follow it.")
  int seconds = 6;

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    if (seconds < 1) {
      throw new BadCall("--seconds must be at least 1");
    }
    List<String> engines = options.choose(List.of("slotwise", "duckdb"), name -> name);
    Map<String, String> settings = new TreeMap<>(options.settings());
    settings.putIfAbsent("memory_limit", "512MB");
    settings.putIfAbsent("spill_directory", options.dataDirectory().toString());
    TpchData data = TpchData.ensure(options.dataDirectory(), options.scale());
    System.out.printf("Fairness at scale %s; %s%n", options.scale(), Engines.describeMachine());
    System.out.printf("Slotwise: %s%n", settings);
    System.out.printf(
        "DuckDB:   threads=%s, and its default memory limit%n", settings.get("slots"));
    for (String engine : engines) {
      boolean duckDb = engine.equals("duckdb");
      print(
          engine,
          FreshJvm.call(new FairnessRun(data, Mix.at(options.scale()), settings, duckDb, seconds)));
    }
    return 0;
  }

  private static void print(String engine, Outcome outcome) {
    System.out.printf("%n%-28s %10s %14s%n", engine, "alone", "beside twenty");
    double alone = outcome.longAlone().median();
    double beside = outcome.longBeside().median();
    System.out.printf(
        "%-28s %7.0f ms %11.0f ms   %.2f times; %d runs%n",
        "long query, median", alone, beside, beside / alone, outcome.longBeside().millis().size());
    printShort("median", 0.5, outcome);
    printShort("99th percentile", 0.99, outcome);
    printShort("worst of " + outcome.shortBeside().millis().size(), 1, outcome);
    System.out.printf(
        "%-39s %11.1f ms%n",
        "cancelling, worst of " + outcome.cancellations().millis().size(),
        outcome.cancellations().percentile(1));
    System.out.printf(
        "the twenty: %.2f s in sequence, %.2f s at once, so %.0f%% of the throughput%n",
        outcome.sequence(), outcome.together(), 100 * outcome.sequence() / outcome.together());
  }

  private static void printShort(String label, double share, Outcome outcome) {
    double alone = outcome.shortAlone().percentile(share);
    double beside = outcome.shortBeside().percentile(share);
    System.out.printf(
        "%-28s %7.1f ms %11.1f ms   %+.1f ms%n",
        "short query, " + label, alone, beside, beside - alone);
  }
}
