package dev.slotwise.bench.load;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.harness.SuiteOptions;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpch.TpchData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bench/run load}. */
@Command(
    name = "load",
    description = "Times loading lineitem from Parquet and from CSV beside DuckDB.",
    sortOptions = false)
public final class LoadSuite implements Callable<Integer> {
  private static final List<String> CASES =
      List.of("parquet-memory", "parquet-folder", "csv-memory", "csv-folder");

  @Mixin SuiteOptions options = new SuiteOptions();

  LoadSuite() {}

  @Override
  public Integer call() throws IOException, InterruptedException, SQLException {
    List<String> cases = options.choose(CASES, name -> name);
    Path parquet = TpchData.ensure(options.dataDirectory(), options.scale()).file("lineitem");
    System.out.printf(
        "CREATE TABLE AS of lineitem at scale %s; %s; %s slots%n%n",
        options.scale(), Engines.describeMachine(), options.settings().get("slots"));
    System.out.printf(
        "%-15s %-10s %9s %9s %6s %9s %9s%n",
        "case", "load", "Slotwise", "DuckDB", "ratio", "ns/row", "DuckDB's");
    boolean right = true;
    for (String name : cases) {
      Path source = name.startsWith("csv") ? asCsv(parquet) : parquet;
      boolean durable = name.endsWith("folder");
      Load.Outcome ours = run(true, source, durable);
      Load.Outcome theirs = run(false, source, durable);
      print(name, "first", ours.first(), theirs.first(), theirs.rows());
      print(
          name,
          "less start",
          ours.first() - ours.start(),
          theirs.first() - theirs.start(),
          theirs.rows());
      print(name, "repeated", ours.repeated(), theirs.repeated(), theirs.rows());
      if (!ours.digest().equals(theirs.digest())) {
        System.out.println(name + ": WRONG, the loaded rows differ from DuckDB's");
        right = false;
      }
    }
    return right ? 0 : 1;
  }

  private Load.Outcome run(boolean slotwise, Path source, boolean durable)
      throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory(options.dataDirectory(), "load-");
    try {
      String database = durable ? scratch.resolve("database").toString() : "";
      return FreshJvm.call(
          new Load(slotwise, source.toString(), database, options.settings(), scratch.toString()));
    } finally {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private Path asCsv(Path parquet) throws IOException, SQLException {
    Path csv = parquet.resolveSibling("lineitem.csv");
    if (!Files.exists(csv)) {
      System.err.println("Generating " + csv);
      try (Connection duckDb = Engines.duckDb(options.settings(), options.dataDirectory())) {
        TpcData.write(duckDb, "FROM " + Engines.literal(parquet), csv);
      }
    }
    return csv;
  }

  private static void print(String name, String load, double ours, double theirs, long rows) {
    System.out.printf(
        Locale.ROOT,
        "%-15s %-10s %8.2fs %8.2fs %6.2f %9.0f %9.0f%n",
        name,
        load,
        ours,
        theirs,
        ours / theirs,
        ours * 1e9 / rows,
        theirs * 1e9 / rows);
  }
}
