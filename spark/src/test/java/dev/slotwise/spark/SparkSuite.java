package dev.slotwise.spark;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.SuiteOptions;
import dev.slotwise.bench.tpc.QueryFiles;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpcds.TpcdsData;
import dev.slotwise.bench.tpch.TpchData;
import dev.slotwise.bench.tpch.TpchQueries;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code bench/run spark}. It lives here so that no other benchmark has Spark on its class path.
 */
@Command(
    name = "bench/run spark",
    description =
        "Checks TPC-H on Spark against the embedded engine, and times it beside Spark SQL.",
    mixinStandardHelpOptions = true,
    sortOptions = false)
public final class SparkSuite implements Callable<Integer> {
  @Mixin SuiteOptions options = new SuiteOptions();

  @Option(names = "--tpcds", description = "Runs TPC-DS instead, without Spark SQL.")
  boolean tpcds;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each query, of which the best counts; 3 by default.")
  int runs = 3;

  private record Timed<T>(T result, double seconds) {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new SparkSuite())
            .setExecutionExceptionHandler(
                (failure, unused, parsed) -> {
                  System.err.println(
                      failure instanceof BadCall ? failure.getMessage() : failure.toString());
                  return failure instanceof BadCall ? 2 : 1;
                })
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Path folder = options.queries(tpcds ? "tpcds" : "tpch");
    if (runs < 1 || (tpcds && folder == null)) {
      throw new BadCall(
          runs < 1
              ? "--runs must be at least 1"
              : "Name a folder of TPC-DS queries with --queries");
    }
    List<Query> queries =
        options.choose(tpcds ? QueryFiles.read(folder) : TpchQueries.read(folder), Query::name);
    TpcData data =
        tpcds
            ? TpcdsData.ensure(options.dataDirectory(), options.scale())
            : TpchData.ensure(options.dataDirectory(), options.scale());
    Map<String, String> own = new HashMap<>(options.settings());
    Map<String, String> shared = new HashMap<>(own);
    shared.keySet().removeIf(name -> !name.startsWith("spark."));
    own.keySet().removeAll(shared.keySet());
    // Spark SQL's default of 200 partitions would only slow it down on two cores.
    shared.putIfAbsent("spark.sql.shuffle.partitions", "2");
    SparkSession spark = LocalSpark.start(LocalSpark.CLUSTER, shared);
    Map<String, String> remote = new HashMap<>(own);
    remote.put("spark.master", LocalSpark.CLUSTER);
    try (Connection embedded = Engines.slotwise(own);
        Connection onSpark = Engines.slotwise(remote)) {
      data.define(TpcData.Mode.PARQUET, embedded);
      data.define(TpcData.Mode.PARQUET, onSpark);
      LocalSpark.awaitExecutors(spark, 2);
      for (String table : tpcds ? List.<String>of() : data.tables()) {
        spark.read().parquet(data.file(table).toString()).createOrReplaceTempView(table);
      }
      System.out.printf(
          "%s at scale %s on Parquet, %s, Spark %s. Best of %d, in seconds.%n%s%n%n",
          tpcds ? "TPC-DS" : "TPC-H",
          options.scale(),
          LocalSpark.CLUSTER,
          spark.version(),
          runs,
          Engines.describeMachine());
      return compare(queries, embedded, onSpark, spark) ? 0 : 1;
    } finally {
      LocalSpark.stop(spark);
    }
  }

  private boolean compare(
      List<Query> queries, Connection embedded, Connection onSpark, SparkSession spark)
      throws Exception {
    System.out.println("query  slotwise" + (tpcds ? "" : "  spark sql   ratio"));
    double ours = 0;
    double theirs = 0;
    double logs = 0;
    int right = 0;
    for (Query query : queries) {
      Timed<Answer> answer = best(() -> query.run(onSpark));
      String wrong = Reference.of(query, embedded).difference(answer.result);
      double peer = tpcds ? 0 : best(() -> runSparkSql(query, spark)).seconds;
      print(query.name(), answer.seconds, peer);
      if (wrong != null) {
        System.out.println("  WRONG: " + wrong.replace("DuckDB", "the embedded engine"));
      }
      right += wrong == null ? 1 : 0;
      ours += answer.seconds;
      theirs += peer;
      logs += Math.log(peer / answer.seconds);
    }
    print("total", ours, theirs);
    if (!tpcds) {
      System.out.printf(
          Locale.ROOT, "Geometric mean of the ratios: %.2f%n", Math.exp(logs / queries.size()));
    }
    System.out.printf("%d of %d answers are the embedded engine's.%n", right, queries.size());
    return right == queries.size();
  }

  private void print(String name, double ours, double theirs) {
    System.out.printf(Locale.ROOT, "%-5s %9.3f", name, ours);
    System.out.println(
        tpcds ? "" : String.format(Locale.ROOT, " %10.3f %7.2f", theirs, theirs / ours));
  }

  private static int runSparkSql(Query query, SparkSession spark) {
    for (String step : query.setup()) {
      spark.sql(
          step.replaceFirst(
              "(?i)\\bCREATE\\s+(OR\\s+REPLACE\\s+)?VIEW", "CREATE OR REPLACE TEMP VIEW"));
    }
    return spark.sql(query.sql()).collectAsList().size();
  }

  private <T> Timed<T> best(Callable<T> query) throws Exception {
    Timed<T> best = null;
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      T result = query.call();
      double seconds = (System.nanoTime() - start) / 1e9;
      best = best == null || seconds < best.seconds ? new Timed<>(result, seconds) : best;
    }
    return best;
  }
}
