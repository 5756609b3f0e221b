package dev.slotwise.bench;

import dev.slotwise.bench.bandwidth.BandwidthSuite;
import dev.slotwise.bench.changes.ChangesSuite;
import dev.slotwise.bench.chart.Chart;
import dev.slotwise.bench.clicks.ClicksSuite;
import dev.slotwise.bench.crash.CrashSuite;
import dev.slotwise.bench.fairness.FairnessSuite;
import dev.slotwise.bench.harness.BadCall;
import dev.slotwise.bench.latency.LatencySuite;
import dev.slotwise.bench.leaks.LeakSuite;
import dev.slotwise.bench.load.LoadSuite;
import dev.slotwise.bench.logic.LogicSuite;
import dev.slotwise.bench.micro.MicroSuite;
import dev.slotwise.bench.random.RandomSuite;
import dev.slotwise.bench.spill.SpillSuite;
import dev.slotwise.bench.tpcds.TpcdsSuite;
import dev.slotwise.bench.tpch.TpchSuite;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Exits with 0, with 1 for a failed query or a wrong answer, or with 2 for a wrong call. */
@Command(
    name = "bench/run",
    description = "Runs one of Slotwise's benchmark suites.",
    synopsisSubcommandLabel = "SUITE",
    commandListHeading = "Suites:%n",
    subcommands = {
      TpchSuite.class,
      TpcdsSuite.class,
      ClicksSuite.class,
      BandwidthSuite.class,
      Chart.class,
      LoadSuite.class,
      CrashSuite.class,
      SpillSuite.class,
      FairnessSuite.class,
      LatencySuite.class,
      MicroSuite.class,
      LeakSuite.class,
      LogicSuite.class,
      RandomSuite.class,
      ChangesSuite.class
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this text.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments));
  }

  static int run(String... arguments) {
    CommandLine command = new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true);
    Set<String> suites = command.getSubcommands().keySet();
    String suite = arguments.length == 0 ? "" : arguments[0];
    if (!suites.contains(suite) && !suite.startsWith("-")) {
      String problem = suite.isEmpty() ? "Name a suite" : "There is no suite '" + suite + "'";
      System.err.println(problem + ". The suites are " + String.join(", ", suites) + ".");
      return 2;
    }
    return command
        .setExecutionExceptionHandler(
            (failure, unused, parsed) -> {
              System.err.println(
                  failure instanceof BadCall ? failure.getMessage() : failure.toString());
              return failure instanceof BadCall ? 2 : 1;
            })
        .execute(arguments);
  }
}
