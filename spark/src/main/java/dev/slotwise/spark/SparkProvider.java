package dev.slotwise.spark;

import dev.slotwise.exec.run.Cluster;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the engine finds through {@link java.util.ServiceLoader}. */
public final class SparkProvider implements Cluster.Provider {
  @Override
  public Cluster open(Map<String, String> settings, @Nullable Object session, long memoryLimit) {
    return SparkCluster.open(settings, session, memoryLimit);
  }
}
