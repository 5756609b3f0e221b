package dev.slotwise.internal.explain;

import dev.slotwise.exec.table.TableStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a job before it runs. It holds no table.
 *
 * @param type BigQuery's statement type; null if the statement could not be planned
 * @param scanned the sizes of the tables that the plan's scans refer to
 * @param destination the table that it writes, or null
 */
public record StatementFacts(
    String id,
    String project,
    String sql,
    long creationMillis,
    @Nullable String type,
    List<TableName> referenced,
    List<TableStatistics> scanned,
    @Nullable String destination) {
  /** A table's full name. */
  public record TableName(String catalog, String dataset, String table) {}

  /** Those of a statement that arrives now. */
  public static StatementFacts submitted(String id, String project, String sql) {
    return new StatementFacts(
        id, project, sql, System.currentTimeMillis(), null, List.of(), List.of(), null);
  }

  public StatementFacts planned(
      String kind, List<TableName> names, List<TableStatistics> sizes, @Nullable String target) {
    return new StatementFacts(id, project, sql, creationMillis, kind, names, sizes, target);
  }
}
