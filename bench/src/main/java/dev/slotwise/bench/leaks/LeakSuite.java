package dev.slotwise.bench.leaks;

import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.harness.FreshJvm;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run leaks}. */
@Command(
    name = "leaks",
    description =
        "Checks that small queries and open-close cycles leave threads, files, memory and classes flat.",
    sortOptions = false)
public final class LeakSuite implements Callable<Integer> {
  @Option(names = "--queries", paramLabel = "N", description = "100,000 by default.")
  int queries = 100_000;

  @Option(names = "--cycles", paramLabel = "N", description = "1,000 by default.")
  int cycles = 1000;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (Math.min(queries, cycles) < LeakRun.READINGS) {
      throw new BadCall("--queries and --cycles must be at least " + LeakRun.READINGS);
    }
    LeakRun.Outcome outcome = FreshJvm.call(new LeakRun(queries, cycles), Holdings.JVM_OPTION);
    System.out.printf(
        "%-16s %8s %6s %12s %8s %8s%n",
        "after", "threads", "files", "off-heap KB", "classes", "heap MB");
    boolean queriesFlat = report(queries, "queries", outcome.duringQueries());
    boolean cyclesFlat = report(cycles, "cycles", outcome.duringCycles());
    return queriesFlat && cyclesFlat ? 0 : 1;
  }

  private static boolean report(long count, String noun, List<Holdings> readings) {
    for (int i = 0; i < readings.size(); i++) {
      System.out.printf(
          "%-16s %s%n", count * (i + 1) / readings.size() + " " + noun, readings.get(i));
    }
    List<String> grown = readings.get(readings.size() - 1).grownSince(readings.get(0));
    System.out.println(grown.isEmpty() ? "flat" : "GROWING: " + String.join(", ", grown));
    return grown.isEmpty();
  }
}
