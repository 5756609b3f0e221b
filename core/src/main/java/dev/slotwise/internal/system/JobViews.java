package dev.slotwise.internal.system;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slotwise.exec.run.EngineMeter;
import dev.slotwise.exec.stats.EngineSample;
import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.internal.explain.Failure;
import dev.slotwise.internal.explain.JobJson;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.Quantities;
import dev.slotwise.internal.job.JobHistory;
import dev.slotwise.internal.job.JobHistory.Entry;
import dev.slotwise.internal.job.JobSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The views of jobs and of the engine's load. */
final class JobViews {
  private record Period(JobSummary job, Timeline.Second second) {}

  private JobViews() {}

  static List<SystemView<?>> of(JobHistory history, EngineMeter meter) {
    return List.of(jobs(history), timeline(history), queries(history), metrics(meter));
  }

  private static SystemView<Entry> jobs(JobHistory history) {
    return new SystemView<>("jobs", history::entries)
        .ownedBy(job -> job.summary().project())
        .text("job_id", job -> job.summary().id())
        .text("project_id", job -> job.summary().project())
        .text("reservation_id", job -> job.summary().reservation())
        .text("warehouse", job -> job.summary().warehouse())
        .text("query", JobViews::sql)
        .text("statement_type", job -> job.summary().type())
        .text("state", job -> JobJson.state(job.summary().state()))
        .time("creation_time", job -> job.summary().creationMillis())
        .time("start_time", job -> job.summary().startMillis())
        .time("end_time", job -> job.summary().endMillis())
        .integer("total_slot_ms", job -> Quantities.millis(job.summary().slotNanos()))
        .integer("total_bytes_processed", job -> job.summary().bytesProcessed())
        .integer("total_bytes_billed", job -> job.summary().bytesBilled())
        .flag("cache_hit", job -> job.summary().mode() == Measurements.Mode.CACHED)
        .nested("error_result", NestedColumns.ERROR, JobViews::error)
        .nested("referenced_tables", NestedColumns.TABLES, job -> detail(job, JobJson::tables))
        .nested("job_stages", NestedColumns.STAGES, job -> detail(job, JobJson::stages))
        .nested("timeline", NestedColumns.TIMELINE, job -> detail(job, JobJson::timeline));
  }

  private static SystemView<Period> timeline(JobHistory history) {
    return new SystemView<>("jobs_timeline", () -> periods(history))
        .ownedBy(period -> period.job.project())
        .time("period_start", period -> period.second.epochSecond() * 1000)
        .integer("period_slot_ms", period -> Quantities.millis(period.second.slotNanos()))
        .integer("period_estimated_runnable_units", period -> period.second.runnableUnits())
        .text("job_id", period -> period.job.id())
        .text("project_id", period -> period.job.project())
        .text("reservation_id", period -> period.job.reservation())
        .text("state", JobViews::state);
  }

  private static SystemView<Entry> queries(JobHistory history) {
    return new SystemView<>("engine_query_history", history::entries)
        .ownedBy(job -> job.summary().project())
        .text("query_id", job -> job.summary().id())
        .text("query_text", JobViews::sql)
        .text("status", job -> job.summary().state())
        .text("error_message", JobViews::message)
        .time("submitted_time", job -> job.summary().creationMillis())
        .time("start_time", job -> job.summary().startMillis())
        .time("end_time", job -> job.summary().endMillis())
        .integer("duration_us", job -> job.summary().elapsedNanos() / 1000)
        .integer("time_in_queue_us", job -> job.summary().queuedNanos() / 1000)
        .integer("scanned_rows", job -> job.summary().rowsScanned())
        .integer("scanned_bytes", job -> job.summary().bytesProcessed())
        .integer("inserted_rows", job -> job.summary().rowsInserted())
        .integer("returned_rows", job -> job.summary().rowsReturned())
        .integer("spilled_bytes", job -> job.summary().spilledBytes());
  }

  private static SystemView<EngineSample> metrics(EngineMeter meter) {
    return new SystemView<>("engine_metrics_history", meter::history)
        .time("event_time", EngineSample::epochMillis)
        .real("cpu_used", EngineSample::slotRatio)
        .real("memory_used", EngineSample::memoryRatio)
        .real("disk_used", EngineSample::diskRatio)
        .real("cache_hit_ratio", JobViews::hitRatio)
        .integer("spilled_bytes", EngineSample::spilledBytes)
        .integer("running_queries", EngineSample::runningJobs)
        .integer("suspended_queries", EngineSample::suspendedJobs);
  }

  private static List<Period> periods(JobHistory history) {
    List<Period> periods = new ArrayList<>();
    for (Entry job : history.entries()) {
      Measurements details = job.details();
      if (details != null) {
        for (Timeline.Second second : details.execution().timeline().seconds()) {
          periods.add(new Period(job.summary(), second));
        }
      }
    }
    return periods;
  }

  /** The job's state at the end of the second. */
  private static String state(Period period) {
    long end = (period.second.epochSecond() + 1) * 1000;
    JobSummary job = period.job;
    if (job.endMillis() != 0 && job.endMillis() < end) {
      return "DONE";
    }
    return job.startMillis() != 0 && job.startMillis() < end ? "RUNNING" : "PENDING";
  }

  private static String sql(Entry job) {
    Measurements details = job.details();
    return details == null ? job.summary().sql() : details.facts().sql();
  }

  private static @Nullable JsonNode detail(Entry job, Function<Measurements, JsonNode> part) {
    Measurements details = job.details();
    return details == null ? null : part.apply(details);
  }

  private static @Nullable JsonNode error(Entry job) {
    Failure failure = job.summary().failure();
    return failure == null ? null : JobJson.error(failure, job.summary().failedStage());
  }

  private static @Nullable String message(Entry job) {
    Failure failure = job.summary().failure();
    return failure == null ? null : failure.message();
  }

  private static @Nullable Double hitRatio(EngineSample sample) {
    long reads = sample.cacheHits() + sample.cacheMisses();
    return reads == 0 ? null : (double) sample.cacheHits() / reads;
  }
}
