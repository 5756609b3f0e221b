package dev.slotwise.bench.spill;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpch.TpchData;
import dev.slotwise.bench.tpch.TpchQueries;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bench/run spill}. */
@Command(
    name = "spill",
    description = "Runs queries under memory limits far below their needs.",
    sortOptions = false)
public final class SpillSuite implements Callable<Integer> {
  private static final String HEAP = "-Xmx256m";
  private static final long MILLION = 1_000_000;
  private static final String ROW = "%-22s %6s %13s %8s %9s %11s %9s %11s  %s%n";

  @Mixin SuiteOptions options = new SuiteOptions();

  /** {@code rows} and {@code stateBytes} are -1 where they have no meaning. */
  private record Case(
      String name, int limitMegabytes, long rows, long stateBytes, Callable<Measurement> run) {}

  private List<Case> cases() {
    return List.of(
        series("aggregation-small", 16, Workload.AGGREGATION, 14 * MILLION),
        series("aggregation", 16, Workload.AGGREGATION, 140 * MILLION),
        series("join-small", 16, Workload.JOIN, 21 * MILLION),
        series("join", 16, Workload.JOIN, 210 * MILLION),
        series("sort-small", 16, Workload.SORT, 21 * MILLION),
        series("sort", 16, Workload.SORT, 210 * MILLION),
        series("groups-64", 64, Workload.AGGREGATION, 100 * MILLION),
        series("groups-256", 256, Workload.AGGREGATION, 100 * MILLION),
        duckDb("groups-256-duckdb", 256, 100 * MILLION),
        series("billion", 1024, Workload.ALL_GROUPS, 1000 * MILLION),
        series("billion-scrambled", 1024, Workload.ALL_SCRAMBLED_GROUPS, 1000 * MILLION),
        new Case("tpch", 64, -1, -1, () -> tpch(64, 1)),
        new Case("tpch-streams", 256, -1, -1, () -> tpch(256, 8)));
  }

  @Override
  public Integer call() throws Exception {
    List<Case> cases = options.choose(cases(), Case::name);
    if (cases.stream().anyMatch(each -> each.rows() >= Workload.PRIME)) {
      throw new BadCall(
          "--scale is too large: scrambled keys repeat after " + Workload.PRIME + " rows");
    }
    Files.createDirectories(options.dataDirectory());
    System.out.printf(
        "Spilling at scale %s; %s; %s%n",
        options.scale(), Engines.describeMachine(), options.settings());
    System.out.printf(
        "Each case runs once in its own JVM with %s. RSS is that process's peak resident memory.%n%n",
        HEAP);
    System.out.printf(
        ROW,
        "case",
        "limit",
        "rows",
        "seconds",
        "spilled",
        "state/limit",
        "peak RSS",
        "RSS - limit",
        "answer");
    boolean right = true;
    for (Case each : cases) {
      try {
        Measurement measured = each.run().call();
        print(each, measured);
        right &= measured.right();
      } catch (IOException e) {
        System.out.printf("%-22s FAILED: %s%n", each.name(), e.getMessage());
        right = false;
      }
    }
    return right ? 0 : 1;
  }

  private static void print(Case each, Measurement measured) {
    long limit = (long) each.limitMegabytes() << 20;
    long resident = measured.peakResidentBytes();
    System.out.printf(
        ROW,
        each.name(),
        megabytes(limit),
        each.rows() < 0 ? "-" : String.format(Locale.ROOT, "%,d", each.rows()),
        String.format(Locale.ROOT, "%.1f", measured.seconds()),
        measured.spilledBytes() < 0 ? "-" : megabytes(measured.spilledBytes()),
        each.stateBytes() < 0
            ? "-"
            : String.format(Locale.ROOT, "%.1f", (double) each.stateBytes() / limit),
        resident < 0 ? "-" : megabytes(resident),
        resident < 0 ? "-" : megabytes(resident - limit),
        measured.right() ? "right" : "WRONG");
  }

  private static String megabytes(long bytes) {
    return Math.round(bytes / 1048576.0) + "MB";
  }

  private long scaled(long rows) {
    return Math.max(1, Math.round(rows * options.scale()));
  }

  private Map<String, String> settings(int limitMegabytes) {
    Map<String, String> settings = options.settings();
    if (settings.put("memory_limit", limitMegabytes + "MB") != null) {
      throw new BadCall("--set: each case of this suite has its own memory_limit");
    }
    settings.putIfAbsent("spill_directory", options.dataDirectory().toString());
    return settings;
  }

  private Case series(String name, int limit, Workload workload, long fullRows) {
    long rows = scaled(fullRows);
    SpillTasks.Series task = new SpillTasks.Series(workload, rows, settings(limit));
    return new Case(name, limit, rows, workload.stateBytes(rows), () -> FreshJvm.call(task, HEAP));
  }

  private Case duckDb(String name, int limit, long fullRows) {
    long rows = scaled(fullRows);
    SpillTasks.DuckDbGroups task =
        new SpillTasks.DuckDbGroups(
            rows, limit, options.settings(), options.dataDirectory().toString());
    return new Case(
        name, limit, rows, Workload.AGGREGATION.stateBytes(rows), () -> FreshJvm.call(task, HEAP));
  }

  /** DuckDB checks the answers here, so that its memory is not counted as the case's. */
  private Measurement tpch(int limit, int streams)
      throws IOException, SQLException, InterruptedException {
    List<Query> queries = TpchQueries.read(options.queries("tpch"));
    TpchData data = TpchData.ensure(options.dataDirectory(), options.scale());
    SpillTasks.StreamAnswers run =
        FreshJvm.call(new SpillTasks.TpchStreams(data, queries, streams, settings(limit)), HEAP);
    try (Connection duckDb = Engines.duckDb(options.settings(), options.dataDirectory())) {
      data.define(TpcData.Mode.PARQUET, duckDb);
      for (int i = 0; i < queries.size(); i++) {
        Reference reference = Reference.of(queries.get(i), duckDb);
        for (List<Answer> stream : run.streams()) {
          String difference = reference.difference(stream.get(i));
          if (difference != null) {
            throw new IOException("query " + queries.get(i).name() + " is wrong: " + difference);
          }
        }
      }
    }
    return run.measurement();
  }
}
