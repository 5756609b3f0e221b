package dev.slotwise.cli;

import dev.slotwise.cli.print.Format;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the command line may say. */
@CommandLine.Command(
    name = "slotwise",
    sortOptions = false,
    sortSynopsis = false,
    usageHelpWidth = 100,
    description = "Runs SQL. With neither -c nor -f it is a shell, or reads piped input.",
    footer = "Exit status: 0, 1 for a failed statement, 2 for a wrong call.")
final class Flags {
  @Parameters(
      arity = "0..1",
      paramLabel = "DATABASE_DIR",
      description = "A database folder, made if it is missing. Without one, tables are temporary.")
  @Nullable Path directory;

  @Option(names = "-c", paramLabel = "SQL", description = "Statements to run.")
  List<String> commands = new ArrayList<>();

  @Option(
      names = "-f",
      paramLabel = "FILE",
      description = "A UTF-8 file of statements. All -c and -f run in the order given.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "table|records|csv|json",
      description = "How rows are printed. The default is table.")
  Format format = Format.TABLE;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting, such as memory_limit=4GB.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--job-json",
      paramLabel = "FILE",
      description = "Writes the last statement's job as BigQuery's JSON, also if it fails.")
  @Nullable Path jobJson;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Writes a page that shows what the last statement did, also if it fails.")
  @Nullable Path report;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;
}
