package dev.slotwise.exec.slot.define;

import dev.slotwise.exec.type.Kind;
import java.util.List;
import java.util.Map;

/**
 * Clusters of slots for the sessions that name it.
 *
 * @param startSeconds how long it is STARTING after it is created
 * @param maxQueuedJobs the most jobs of one project that wait
 */
public record Warehouse(
    String name,
    ClusterSize size,
    int minClusters,
    int maxClusters,
    int startSeconds,
    int maxQueuedJobs)
    implements Resource {
  @Override
  public Kind kind() {
    return Kind.WAREHOUSE;
  }

  @Override
  public List<Map.Entry<String, Object>> options() {
    return List.of(
        Map.entry("size", size),
        Map.entry("min_clusters", minClusters),
        Map.entry("max_clusters", maxClusters),
        Map.entry("start_seconds", startSeconds),
        Map.entry("max_queued_jobs", maxQueuedJobs));
  }
}
