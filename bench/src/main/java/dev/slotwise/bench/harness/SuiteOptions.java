package dev.slotwise.bench.harness;

import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every suite takes. */
public final class SuiteOptions {
  @Option(names = "--scale", paramLabel = "N", description = "The size of the data; 1 by default.")
  double scale = 1;

  @Option(
      names = "--queries",
      paramLabel = "DIR",
      description = "A folder of queries, one to a .sql file.")
  @Nullable Path queries;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "Runs only these queries or cases.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Gives Slotwise a setting. DuckDB gets as many threads as it has slots.")
  Map<String, String> settings = new LinkedHashMap<>();

  public double scale() {
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new BadCall("--scale must be above 0");
    }
    return scale;
  }

  /** The folder that was named, or the shared one, or null if there is neither. */
  public @Nullable Path queries(String workload) {
    if (queries != null && !Files.isDirectory(queries)) {
      throw new BadCall("--queries: " + queries + " is not a folder");
    }
    Path shared = root().resolveSibling("shared").resolve("data").resolve(workload);
    return queries != null ? queries : Files.isDirectory(shared) ? shared : null;
  }

  /** Those of {@code all} that --only names. */
  public <T> List<T> choose(List<T> all, Function<T, String> name) {
    List<String> names = all.stream().map(name).toList();
    for (String wanted : only) {
      if (!names.contains(wanted)) {
        throw new BadCall("--only: '" + wanted + "' is not one of " + String.join(", ", names));
      }
    }
    return all.stream().filter(each -> only.isEmpty() || only.contains(name.apply(each))).toList();
  }

  /** Slotwise's settings, which always give the slots; the column cache is off unless asked for. */
  public Map<String, String> settings() {
    Map<String, String> all = new TreeMap<>();
    all.put("slots", Integer.toString(Runtime.getRuntime().availableProcessors()));
    all.put("column_cache", "false");
    settings.forEach(
        (name, value) ->
            all.put(name.startsWith("spark.") ? name : name.toLowerCase(Locale.ROOT), value));
    try {
      all.forEach(Slotwise.builder()::set);
    } catch (SlotwiseException e) {
      throw new BadCall("--set: " + e.getMessage());
    }
    return all;
  }

  /** Where generated data is kept between runs, and where both engines spill. */
  public Path dataDirectory() {
    String chosen = System.getenv("SLOTWISE_BENCH_DATA");
    return chosen == null || chosen.isEmpty()
        ? root().resolve("bench").resolve("data")
        : Path.of(chosen).toAbsolutePath();
  }

  /** The checkout. */
  public static Path root() {
    return Path.of(System.getProperty("slotwise.root", "")).toAbsolutePath();
  }
}
