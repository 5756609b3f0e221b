package dev.slotwise.internal.job;

import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.Failure;
import dev.slotwise.internal.explain.JobJson;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.StatementFacts;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of a job after its plan has been forgotten. Texts are cut short.
 *
 * @param startMillis 0 if it has not started
 * @param endMillis 0 if it has not ended
 * @param failedStage the name of the stage in which it failed, if it failed in one
 */
public record JobSummary(
    String id,
    String project,
    @Nullable String reservation,
    @Nullable String warehouse,
    String sql,
    @Nullable String type,
    Measurements.Mode mode,
    StageStatistics.State state,
    @Nullable Failure failure,
    @Nullable String failedStage,
    long creationMillis,
    long startMillis,
    long endMillis,
    long elapsedNanos,
    long queuedNanos,
    long slotNanos,
    long bytesProcessed,
    long bytesBilled,
    long spilledBytes,
    long rowsScanned,
    long rowsInserted,
    long rowsReturned) {
  private static final int MOST_CHARACTERS = 1024;

  static JobSummary of(Measurements job) {
    StatementFacts facts = job.facts();
    Failure failure = job.failure();
    return new JobSummary(
        facts.id(),
        facts.project(),
        job.reservation(),
        job.warehouse(),
        cut(facts.sql()),
        facts.type(),
        job.mode(),
        job.state(),
        failure == null ? null : new Failure(failure.state(), cut(failure.message())),
        failure == null ? null : JobJson.failedStage(job),
        facts.creationMillis(),
        job.startMillis(),
        job.endMillis(),
        job.elapsedNanos(),
        job.execution().timeline().queuedNanos(),
        job.execution().slotNanos(),
        job.bytesProcessed(),
        job.bytesBilled(),
        job.execution().spilledBytes(),
        job.rowsScanned(),
        job.changed().inserted(),
        job.rowsReturned());
  }

  private static String cut(String text) {
    if (text.length() <= MOST_CHARACTERS) {
      return text;
    }
    int end = MOST_CHARACTERS - (Character.isLowSurrogate(text.charAt(MOST_CHARACTERS)) ? 1 : 0);
    return text.substring(0, end) + "...";
  }
}
