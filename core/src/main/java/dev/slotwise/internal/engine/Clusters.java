package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.run.Cluster;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Finds the optional module that runs stages on Spark. */
final class Clusters {
  private Clusters() {}

  /** The cluster that the settings or the host's SparkSession name, if any. */
  static @Nullable Cluster open(Settings given, @Nullable Object session, long memoryLimit) {
    Map<String, String> settings = given.forSpark();
    if (given.get(Definition.SPARK_MASTER).equalsIgnoreCase("none")) {
      boolean switchedOff = settings.remove(Definition.SPARK_MASTER.name()) != null;
      if (session == null && !switchedOff && !settings.isEmpty()) {
        throw new QueryException(
            SqlState.BAD_ARGUMENT,
            "%s has no effect unless spark.master is set"
                .formatted(settings.keySet().iterator().next()));
      }
      if (session == null) {
        return null;
      }
    }
    try {
      return ServiceLoader.load(Cluster.Provider.class, Clusters.class.getClassLoader())
          .findFirst()
          .or(() -> ServiceLoader.load(Cluster.Provider.class).findFirst())
          .orElseThrow(() -> missing("the module slotwise-spark", null))
          .open(settings, session, memoryLimit);
    } catch (ServiceConfigurationError | NoClassDefFoundError e) {
      throw missing("Apache Spark 4.3 (" + e.getMessage() + ")", e);
    }
  }

  private static QueryException missing(String what, @Nullable Throwable cause) {
    return new QueryException(
        SqlState.UNSUPPORTED,
        "Running on Spark needs %s on the class path. See docs/spark.md".formatted(what),
        cause);
  }
}
