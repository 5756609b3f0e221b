package dev.slotwise.exec.run;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Other machines, which run an engine's stages. Safe across threads. */
public interface Cluster extends AutoCloseable {
  /** The conductor of a job that runs there, or null for one that stays on the engine's slots. */
  @Nullable Conductor conduct(ClusterJob job);

  /** Is called once no job is left. */
  @Override
  void close();

  /** What a module offers through {@link java.util.ServiceLoader}. */
  interface Provider {
    /**
     * Connects to the cluster.
     *
     * @param settings those whose names start with {@code spark.}
     * @param session the host's own handle on the cluster, if it gave one
     * @param memoryLimit the engine's
     */
    Cluster open(Map<String, String> settings, @Nullable Object session, long memoryLimit);
  }
}
