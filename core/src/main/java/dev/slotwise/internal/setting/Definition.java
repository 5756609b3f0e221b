package dev.slotwise.internal.setting;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.text.Dialect;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.text.similarity.LevenshteinDistance;

/**
 * One setting.
 *
 * @param shownDefault the default as the manual states it
 * @param fallback the default's text, which may depend on the machine and on other settings
 * @param parser throws {@link IllegalArgumentException} with what it expects
 */
public record Definition<T>(
    String name,
    Scope scope,
    String shownDefault,
    String description,
    Function<Settings, String> fallback,
    Function<String, T> parser) {

  /** Whom a setting affects, and when it can be given. */
  public enum Scope {
    /** The whole engine, and only when it opens. */
    START,
    /** The whole engine, at any time. */
    ENGINE,
    SESSION
  }

  static final String SPARK_PREFIX = "spark.";

  public static final Definition<Integer> SLOTS =
      new Definition<>(
          "slots",
          Scope.START,
          "the number of cores",
          "The threads that run jobs.",
          unused -> Integer.toString(Runtime.getRuntime().availableProcessors()),
          SettingValues::slots);
  public static final Definition<Long> MEMORY_LIMIT =
      new Definition<>(
          "memory_limit",
          Scope.START,
          Machine.MEMORY_PERCENT + "% of the machine or container",
          "The most memory held outside the Java heap, by tables, caches and jobs together. At least 16MB.",
          unused -> Machine.memoryShare(),
          SettingValues::memoryLimit);
  public static final Definition<Path> SPILL_DIRECTORY =
      new Definition<>(
          "spill_directory",
          Scope.START,
          "`spill` in the database's folder, or else Java's temporary directory",
          "Where data goes that does not fit in memory_limit.",
          unused -> System.getProperty("java.io.tmpdir"),
          SettingValues::directory);
  public static final Definition<Long> SPILL_LIMIT =
      new Definition<>(
          "spill_limit",
          Scope.START,
          Machine.DISK_PERCENT + "% of the free disk",
          "The most that spill files hold at once. A job that needs more fails.",
          settings -> Machine.diskShare(settings.get(SPILL_DIRECTORY)),
          SettingValues::size);
  public static final Definition<Boolean> JMX =
      constant(
          "jmx",
          Scope.START,
          "true",
          "Whether the engine's slots, jobs, memory and spill files are visible through JMX.",
          SettingValues::flag);

  public static final Definition<String> SPARK_MASTER =
      constant(
          "spark.master",
          Scope.START,
          "none",
          "The Spark cluster that runs the stages. Other names that start with `spark.` go to Spark as they are.",
          Function.identity());
  public static final Definition<Boolean> COLUMN_CACHE =
      constant(
          "column_cache",
          Scope.ENGINE,
          "true",
          "Whether columns decoded from files stay in spare memory for later queries.",
          SettingValues::flag);
  public static final Definition<Boolean> PLAN_CACHE =
      constant(
          "plan_cache",
          Scope.ENGINE,
          "true",
          "Whether a statement whose text was seen before reuses its plan.",
          SettingValues::flag);
  public static final Definition<Integer> AUTOSCALE_STEP =
      constant(
          "autoscale_step",
          Scope.ENGINE,
          "1",
          "Reservations autoscale in multiples of this many slots.",
          SettingValues::slots);
  public static final Definition<Boolean> RESERVATION_BASED_FAIRNESS =
      constant(
          "reservation_based_fairness",
          Scope.ENGINE,
          "false",
          "Whether idle slots are shared equally among reservations, rather than among projects.",
          SettingValues::flag);
  public static final Definition<List<Path>> ALLOWED_PATHS =
      constant(
          "allowed_paths",
          Scope.ENGINE,
          "none",
          "The folders and files that restricted sessions may read and write, separated by commas.",
          SettingValues::paths);
  public static final Definition<String> PROJECT =
      constant(
          "project",
          Scope.SESSION,
          "default",
          "Whose share of the slots a job runs in. It has no part in naming tables.",
          SettingValues::project);
  public static final Definition<Optional<String>> WAREHOUSE =
      constant(
          "warehouse",
          Scope.SESSION,
          "none",
          "The warehouse that jobs run in, instead of their project's reservation.",
          SettingValues::warehouse);
  public static final Definition<Dialect> DIALECT =
      constant(
          "dialect",
          Scope.SESSION,
          "standard",
          "How quotes and decimal literals are read: standard or googlesql.",
          SettingValues::dialect);
  public static final Definition<ZoneId> TIME_ZONE =
      constant(
          "time_zone",
          Scope.SESSION,
          "UTC",
          "The zone in which a TIMESTAMP is read and shown, such as Europe/Paris or +05:30.",
          SettingValues::zone);
  public static final Definition<Duration> QUERY_TIMEOUT =
      constant(
          "query_timeout",
          Scope.SESSION,
          "none",
          "How long a job may last before it is cancelled, including time spent waiting for its reader.",
          SettingValues::duration);

  public static final Definition<Boolean> USE_QUERY_CACHE =
      constant(
          "use_query_cache",
          Scope.SESSION,
          "false",
          "Whether a query's rows are kept, and returned again while its inputs are unchanged.",
          SettingValues::flag);
  public static final Definition<Long> MAXIMUM_BYTES_BILLED =
      constant(
          "maximum_bytes_billed",
          Scope.SESSION,
          "none",
          "A statement that may be billed for more is refused before it runs.",
          SettingValues::sizeOrNone);
  public static final Definition<Boolean> READ_ONLY =
      constant(
          "read_only",
          Scope.SESSION,
          "false",
          "Whether changes to the database are refused. Temporary tables can still be written.",
          SettingValues::flag);

  public static final Definition<Boolean> RESTRICTED =
      constant(
          "restricted",
          Scope.SESSION,
          "false",
          "Whether the session is held to allowed_paths, its limits and its own project's jobs. It cannot be switched off again.",
          SettingValues::flag);

  public static final List<Definition<?>> ALL =
      List.of(
          SLOTS,
          MEMORY_LIMIT,
          SPILL_DIRECTORY,
          SPILL_LIMIT,
          JMX,
          SPARK_MASTER,
          COLUMN_CACHE,
          PLAN_CACHE,
          AUTOSCALE_STEP,
          RESERVATION_BASED_FAIRNESS,
          ALLOWED_PATHS,
          PROJECT,
          WAREHOUSE,
          DIALECT,
          TIME_ZONE,
          QUERY_TIMEOUT,
          USE_QUERY_CACHE,
          MAXIMUM_BYTES_BILLED,
          READ_ONLY,
          RESTRICTED);

  /** The setting of that name, in any letter case. */
  public static Definition<?> named(String name) {
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    for (Definition<?> definition : ALL) {
      if (definition.name.equals(wanted)) {
        return definition;
      }
    }
    if (wanted.startsWith(SPARK_PREFIX)) {
      // Spark tells names apart by their case.
      String exact = SPARK_PREFIX + name.strip().substring(SPARK_PREFIX.length());
      return constant(exact, Scope.START, "not set", "", Function.identity());
    }
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    String nearest =
        ALL.stream()
            .map(Definition::name)
            .min(
                Comparator.comparing((String known) -> !known.contains(wanted))
                    .thenComparing(known -> distance.apply(known, wanted)))
            .orElseThrow();
    throw new QueryException(
        SqlState.UNKNOWN_OBJECT,
        "There is no setting '%s'. Did you mean %s?".formatted(name, nearest));
  }

  T parse(String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "%s cannot be '%s': %s".formatted(name, text, e.getMessage()));
    }
  }

  private static <T> Definition<T> constant(
      String name, Scope scope, String fallback, String description, Function<String, T> parser) {
    return new Definition<>(name, scope, fallback, description, unused -> fallback, parser);
  }
}
