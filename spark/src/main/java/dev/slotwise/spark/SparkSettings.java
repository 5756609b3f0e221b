package dev.slotwise.spark;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.spark.job.Tuning;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;
import scala.Tuple2;

/** The module's own settings, and the defaults that it gives a context that it starts. */
final class SparkSettings {
  private static final String PREFIX = "spark.slotwise.";
  private static final String MEMORY_LIMIT = PREFIX + "memoryLimit";
  private static final String BROADCAST_LIMIT = PREFIX + "broadcastLimit";
  private static final String TASK_SIZE = PREFIX + "taskSize";
  private static final String DRIVER_LIMIT = PREFIX + "driverLimit";
  private static final List<String> NAMES =
      List.of(MEMORY_LIMIT, BROADCAST_LIMIT, TASK_SIZE, DRIVER_LIMIT);

  private static final long MB = 1 << 20;
  private static final long LEAST_MEMORY = 16 * MB;

  /** What Spark itself allows a container beyond its heap, at the least. */
  private static final long OVERHEAD = 384 * MB;

  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[.*,\\s*(\\d+)\\s*]");

  private SparkSettings() {}

  static boolean isOurs(String name) {
    return name.startsWith(PREFIX);
  }

  /** {@code engineLimit} is the driver's memory_limit. */
  static Tuning tuning(SparkConf conf, long engineLimit) {
    for (Tuple2<String, String> setting : conf.getAll()) {
      if (isOurs(setting._1()) && !NAMES.contains(setting._1())) {
        throw new QueryException(
            SqlState.UNKNOWN_OBJECT,
            "There is no setting '%s'. The module has %s"
                .formatted(setting._1(), String.join(", ", NAMES)));
      }
    }
    String master = conf.get("spark.master");
    boolean sameProcess = master.equals("local") || master.startsWith("local[");
    long memory = sameProcess ? Math.max(LEAST_MEMORY, engineLimit / 2) : heapBytes(conf);
    return new Tuning(
        size(conf, MEMORY_LIMIT, memory, LEAST_MEMORY),
        size(conf, BROADCAST_LIMIT, 64 * MB, 0),
        size(conf, TASK_SIZE, 256 * MB, 1),
        size(conf, DRIVER_LIMIT, MB, 0));
  }

  private static long heapBytes(SparkConf conf) {
    try {
      return conf.getSizeAsMb("spark.executor.memory", "1g") * MB;
    } catch (IllegalArgumentException e) {
      throw notASize(conf, "spark.executor.memory", LEAST_MEMORY);
    }
  }

  private static long size(SparkConf conf, String name, long fallback, long least) {
    try {
      long bytes = conf.getSizeAsBytes(name, fallback);
      if (bytes >= least) {
        return bytes;
      }
    } catch (IllegalArgumentException e) {
      // The refusal below says what is expected.
    }
    throw notASize(conf, name, least);
  }

  private static QueryException notASize(SparkConf conf, String name, long least) {
    return new QueryException(
        SqlState.BAD_ARGUMENT,
        "%s cannot be '%s': it takes a size such as 512MB, of at least %s"
            .formatted(name, conf.get(name), ByteSize.format(least)));
  }

  /** The settings on top of what spark-submit has given, and then the defaults. */
  static SparkConf forNewContext(Map<String, String> settings, long engineLimit) {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    conf.setIfMissing("spark.app.name", "Slotwise");
    conf.setIfMissing("spark.scheduler.mode", "FAIR");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    String master = conf.get("spark.master");
    if (master.startsWith("local")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
      conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      conf.setIfMissing("spark.ui.enabled", "false");
    }
    Matcher cluster = LOCAL_CLUSTER.matcher(master);
    if (cluster.matches()) {
      conf.setIfMissing("spark.executor.memory", cluster.group(1) + "m");
      conf.setIfMissing("spark.executor.extraClassPath", absoluteClassPath());
      conf.setIfMissing("spark.executorEnv.SPARK_SCALA_VERSION", "2.13");
    }
    // A container that has no room for the operators' memory would be killed.
    long overhead =
        tuning(conf, engineLimit).memoryLimit() + Math.max(OVERHEAD, heapBytes(conf) / 10);
    conf.setIfMissing("spark.executor.memoryOverhead", overhead / MB + "m");
    return conf;
  }

  private static String absoluteClassPath() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .map(entry -> new File(entry).getAbsolutePath())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
