package dev.slotwise.spark;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.spark.wire.Worksite;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Shares the one SparkContext that Spark allows in a process among its engines. A context that was
 * started for them is stopped with the last of them, and the host's own is left running.
 */
final class Contexts {
  /** It guards all of this class. */
  private static final Map<SparkContext, Use> USES = new HashMap<>();

  private static final class Use {
    final boolean ours;
    int engines;

    Use(boolean ours) {
      this.ours = ours;
    }
  }

  private Contexts() {}

  /** The given context, or else the running one, or else a new one. */
  static SparkContext acquire(
      @Nullable SparkContext given, Map<String, String> settings, Supplier<SparkConf> fresh) {
    synchronized (USES) {
      Option<SparkContext> active = SparkContext$.MODULE$.getActive();
      SparkContext running = given == null && active.isDefined() ? active.get() : given;
      if (running != null) {
        checkAgrees(running, settings);
      }
      SparkContext spark = running == null ? start(fresh.get()) : running;
      USES.computeIfAbsent(spark, unused -> new Use(running == null)).engines++;
      return spark;
    }
  }

  private static void checkAgrees(SparkContext running, Map<String, String> settings) {
    if (running.isStopped()) {
      throw new QueryException(SqlState.CLOSED, "The SparkSession has been stopped");
    }
    SparkConf conf = running.getConf();
    settings.forEach(
        (name, value) -> {
          if (!SparkSettings.isOurs(name) && !value.equals(conf.get(name, null))) {
            throw new QueryException(
                SqlState.IN_USE,
                "Spark is running in this process with another value of %s, and allows only one context. Give the setting where Spark is started"
                    .formatted(name));
          }
        });
  }

  private static SparkContext start(SparkConf conf) {
    try {
      return new SparkContext(conf);
    } catch (Exception | LinkageError e) {
      Throwable reason = e.getMessage() == null && e.getCause() != null ? e.getCause() : e;
      throw new QueryException(
          SqlState.BAD_ARGUMENT,
          "Spark could not start with spark.master=%s: %s"
              .formatted(
                  conf.get("spark.master"),
                  String.valueOf(reason.getMessage()).lines().findFirst().orElse("")),
          e);
    }
  }

  static void release(SparkContext spark) {
    synchronized (USES) {
      Use use = requireNonNull(USES.get(spark));
      if (--use.engines > 0) {
        return;
      }
      USES.remove(spark);
      try {
        Worksite.retireAll();
      } finally {
        if (use.ours) {
          spark.stop();
        }
      }
    }
  }
}
