package dev.slotwise.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.spark.sql.SparkSession;

/** Starts Spark on this machine, bound to loopback. */
final class LocalSpark {
  /** Two executor processes, with one core and 2 GB each. */
  static final String CLUSTER = "local-cluster[2,1,2048]";

  private LocalSpark() {}

  /** A session with the defaults that the module gives a context of its own. */
  static SparkSession start(String master, Map<String, String> settings) throws IOException {
    Path home = Path.of(requireNonNull(System.getenv("SPARK_HOME"), "SPARK_HOME is not set"));
    Files.createDirectories(home.resolve("jars"));
    Map<String, String> all = new HashMap<>(settings);
    all.put("spark.master", master);
    all.put("spark.sql.warehouse.dir", home.resolve("warehouse").toString());
    return SparkSession.builder().config(SparkSettings.forNewContext(all, 1L << 30)).getOrCreate();
  }

  static void awaitExecutors(SparkSession spark, int count) {
    until(() -> spark.sparkContext().getExecutorIds().size() >= count);
  }

  static void until(BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(4);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("what was waited for did not happen");
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
  }

  /** Stops Spark, and returns once the executors that it started have ended. */
  static void stop(SparkSession spark) {
    List<ProcessHandle> executors = ProcessHandle.current().children().toList();
    spark.stop();
    executors.forEach(ProcessHandle::destroyForcibly);
    executors.forEach(process -> process.onExit().join());
  }
}
