package dev.slotwise.internal.explain;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes a job as BigQuery's v2 API does, with no key of our own. Every 64-bit integer is a string.
 */
public final class JobJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int NUMERIC_SCALE = 9;
  private static final int NUMERIC_DIGITS = 29;

  private static final Set<String> DML =
      Set.of("INSERT", "UPDATE", "DELETE", "MERGE", "TRUNCATE_TABLE");

  private JobJson() {}

  public static String of(Measurements job) {
    StatementFacts facts = job.facts();
    ObjectNode root = NODES.objectNode().put("kind", "bigquery#job");
    root.putObject("jobReference").put("projectId", facts.project()).put("jobId", facts.id());
    ObjectNode configuration = root.putObject("configuration").put("jobType", "QUERY");
    configuration.putObject("query").put("query", facts.sql());
    if (job.mode() == Measurements.Mode.DRY_RUN) {
      configuration.put("dryRun", true);
    }
    ObjectNode status = root.putObject("status").put("state", state(job.state()));
    if (job.failure() != null) {
      status.set("errorResult", error(job.failure(), failedStage(job)));
    }
    ObjectNode statistics = root.putObject("statistics");
    putTime(statistics, "creationTime", facts.creationMillis());
    putTime(statistics, "startTime", job.startMillis());
    putTime(statistics, "endTime", job.endMillis());
    totals(statistics, job);
    if (job.reservation() != null) {
      statistics.put("reservation_id", job.reservation());
    }
    query(statistics.putObject("query"), job);
    return root.toPrettyString();
  }

  /** BigQuery's three states of a job. */
  public static String state(StageStatistics.State state) {
    return switch (state) {
      case PENDING, RUNNING -> state.name();
      case COMPLETE, FAILED, CANCELLED -> "DONE";
    };
  }

  /** The name of the stage in which the job failed, if it failed in one. */
  public static @Nullable String failedStage(Measurements job) {
    List<StageStatistics> stages = job.execution().stages();
    for (int i = 0; i < stages.size(); i++) {
      if (stages.get(i).state() == StageStatistics.State.FAILED) {
        return StageNames.of(job.execution().plan().stages().get(i));
      }
    }
    return null;
  }

  public static ObjectNode error(Failure failure, @Nullable String stage) {
    ObjectNode error = NODES.objectNode().put("reason", failure.reason());
    if (stage != null) {
      error.put("location", stage);
    }
    return error.put("message", failure.message());
  }

  public static ArrayNode tables(Measurements job) {
    ArrayNode tables = NODES.arrayNode();
    for (StatementFacts.TableName name : job.facts().referenced()) {
      tables
          .addObject()
          .put("projectId", name.catalog())
          .put("datasetId", name.dataset())
          .put("tableId", name.table());
    }
    return tables;
  }

  public static ArrayNode stages(Measurements job) {
    return stages(job, ShownStage.of(job, true));
  }

  public static ArrayNode timeline(Measurements job) {
    ArrayNode samples = NODES.arrayNode();
    for (Timeline.Sample sample : job.execution().timeline().samples()) {
      ObjectNode node = samples.addObject();
      put(node, "elapsedMs", sample.elapsedNanos() / 1_000_000);
      put(node, "totalSlotMs", Quantities.millis(sample.slotNanos()));
      put(node, "pendingUnits", sample.pendingUnits());
      put(node, "completedUnits", sample.completedUnits());
      put(node, "activeUnits", sample.activeUnits());
      put(node, "estimatedRunnableUnits", sample.runnableUnits());
      node.put("shuffleRamUsageRatio", rounded(sample.memoryRatio()));
    }
    return samples;
  }

  /** A dry run gives its estimate as the bytes processed, which is where BigQuery's tools look. */
  private static void totals(ObjectNode node, Measurements job) {
    boolean dry = job.mode() == Measurements.Mode.DRY_RUN;
    put(node, "totalBytesProcessed", dry ? job.bytesEstimated() : job.bytesProcessed());
    put(node, "totalSlotMs", Quantities.millis(job.execution().slotNanos()));
  }

  private static void query(ObjectNode query, Measurements job) {
    List<ShownStage> stages = ShownStage.of(job, true);
    putUnlessEmpty(query, "queryPlan", stages(job, stages));
    put(query, "estimatedBytesProcessed", job.bytesEstimated());
    putUnlessEmpty(query, "timeline", timeline(job));
    put(query, "totalPartitionsProcessed", 0);
    totals(query, job);
    put(query, "totalBytesBilled", job.bytesBilled());
    query.put("billingTier", 1).put("cacheHit", job.mode() == Measurements.Mode.CACHED);
    putUnlessEmpty(query, "referencedTables", tables(job));
    String type = job.facts().type();
    if (type != null) {
      query.put("statementType", type);
    }
    if (!job.execution().plan().output().isEmpty()) {
      schema(query.putObject("schema").putArray("fields"), job.execution().plan().output());
    }
    if (type != null
        && DML.contains(type)
        && job.mode() == Measurements.Mode.RUN
        && job.state() == StageStatistics.State.COMPLETE) {
      put(query, "numDmlAffectedRows", job.rowsWritten());
      dmlStats(query.putObject("dmlStats"), type, job.changed());
    }
    ArrayNode insights = insights(Insights.of(job, stages));
    if (!insights.isEmpty()) {
      query.putObject("performanceInsights").set("stagePerformanceStandaloneInsights", insights);
    }
  }

  /** Gives the counts that a statement of that type can change. */
  private static void dmlStats(ObjectNode node, String type, RowCounts changed) {
    boolean merge = type.equals("MERGE");
    if (merge || type.equals("INSERT")) {
      put(node, "insertedRowCount", changed.inserted());
    }
    if (merge || type.equals("DELETE") || type.equals("TRUNCATE_TABLE")) {
      put(node, "deletedRowCount", changed.deleted());
    }
    if (merge || type.equals("UPDATE")) {
      put(node, "updatedRowCount", changed.updated());
    }
  }

  private static ArrayNode stages(Measurements job, List<ShownStage> stages) {
    ArrayNode nodes = NODES.arrayNode();
    double longest = (double) Math.max(1, job.longestNanos());
    for (ShownStage stage : stages) {
      ObjectNode node = nodes.addObject();
      overview(node, stage, longest);
      ArrayNode steps = node.putArray("steps");
      for (ShownStep step : stage.steps()) {
        ArrayNode substeps = steps.addObject().put("kind", step.kind()).putArray("substeps");
        step.substeps().forEach(text -> substeps.add(text.replace("\n  ", " ")));
        if (job.mode() == Measurements.Mode.DRY_RUN) {
          substeps.add("ESTIMATED ROWS " + Math.round(stage.estimate(step)));
        }
      }
    }
    return nodes;
  }

  private static void overview(ObjectNode node, ShownStage stage, double longest) {
    StageStatistics counters = stage.counters();
    node.put("name", stage.name());
    put(node, "id", stage.id());
    putTime(node, "startMs", counters.startMillis());
    putTime(node, "endMs", counters.endMillis());
    ArrayNode inputs = NODES.arrayNode();
    stage.inputs().forEach(id -> inputs.add(id.toString()));
    putUnlessEmpty(node, "inputStages", inputs);
    for (Activity activity : Activity.values()) {
      StageStatistics.Timing timing = activity.of(counters);
      node.put(activity.label() + "RatioAvg", rounded(timing.averageNanos() / longest));
      put(node, activity.label() + "MsAvg", Quantities.millis(timing.averageNanos()));
      node.put(activity.label() + "RatioMax", rounded(timing.maxNanos() / longest));
      put(node, activity.label() + "MsMax", Quantities.millis(timing.maxNanos()));
    }
    put(node, "shuffleOutputBytes", counters.shuffleOutputBytes());
    put(node, "shuffleOutputBytesSpilled", counters.shuffleOutputBytesSpilled());
    put(node, "recordsRead", stage.recordsRead());
    put(node, "recordsWritten", counters.recordsWritten());
    put(node, "parallelInputs", counters.parallelInputs());
    put(node, "completedParallelInputs", counters.completedParallelInputs());
    put(node, "slotMs", Quantities.millis(counters.slotNanos()));
    node.put("computeMode", "BIGQUERY").put("status", counters.state().name());
  }

  private static ArrayNode insights(List<Insight> insights) {
    Map<Integer, ObjectNode> byStage = new TreeMap<>();
    for (Insight insight : insights) {
      for (int stage : insight.stages()) {
        ObjectNode node =
            byStage.computeIfAbsent(stage, id -> NODES.objectNode().put("stageId", id.toString()));
        switch (insight.kind()) {
          case CONTENTION -> node.put("slotContention", true);
          case SPILL -> node.put("insufficientShuffleQuota", true);
          case JOIN -> {
            Insight.JoinRows rows = requireNonNull(insight.join());
            ObjectNode join = node.withArrayProperty("highCardinalityJoins").addObject();
            put(join, "leftRows", rows.left());
            put(join, "rightRows", rows.right());
            put(join, "outputRows", rows.output());
            join.put("stepIndex", rows.stepIndex());
          }
          case SKEW -> {
            ArrayNode sources = node.putObject("partitionSkew").putArray("skewSources");
            insight.sources().forEach(id -> put(sources.addObject(), "stageId", id));
          }
          case QUEUE, PAUSE -> throw new IllegalStateException("not an insight about a stage");
        }
      }
    }
    return NODES.arrayNode().addAll(byStage.values());
  }

  private static void schema(ArrayNode fields, List<Field> columns) {
    for (Field column : columns) {
      fields
          .addObject()
          .put("name", column.name())
          .put("type", typeName(column.type()))
          .put("mode", column.nullable() ? "NULLABLE" : "REQUIRED");
    }
  }

  private static String typeName(Type type) {
    return switch (type.kind()) {
      case BOOL -> "BOOLEAN";
      case INT64 -> "INTEGER";
      case FLOAT64 -> "FLOAT";
      case DECIMAL ->
          type.scale() <= NUMERIC_SCALE && type.precision() - type.scale() <= NUMERIC_DIGITS
              ? "NUMERIC"
              : "BIGNUMERIC";
      default -> type.kind().name();
    };
  }

  private static void put(ObjectNode node, String name, long value) {
    node.put(name, Long.toString(value));
  }

  /** A time of 0 has not come yet. */
  private static void putTime(ObjectNode node, String name, long millis) {
    if (millis != 0) {
      put(node, name, millis);
    }
  }

  private static void putUnlessEmpty(ObjectNode node, String name, ArrayNode items) {
    if (!items.isEmpty()) {
      node.set(name, items);
    }
  }

  private static double rounded(double ratio) {
    return Math.round(ratio * 1e6) / 1e6;
  }
}
