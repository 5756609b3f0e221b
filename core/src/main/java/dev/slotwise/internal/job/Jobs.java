package dev.slotwise.internal.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.run.Execution;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.StatementFacts;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts an engine's jobs, and knows those that still hold memory. Safe across threads. */
public final class Jobs {
  private static final class Watch extends PhantomReference<Object> {
    private final SlotJob job;

    Watch(SlotJob job, Object reader, ReferenceQueue<Object> queue) {
      super(reader, queue);
      this.job = job;
    }
  }

  private final Function<JobRequest, Execution> executor;
  private final JobHistory history = new JobHistory();
  private final AtomicLong lastId = new AtomicLong();
  private final ReferenceQueue<Object> abandoned = new ReferenceQueue<>();

  /** A reference is only queued while it is itself reachable, which is why the watches are here. */
  private final Map<SlotJob, Optional<Watch>> open = new ConcurrentHashMap<>();

  public Jobs(Function<JobRequest, Execution> executor) {
    this.executor = executor;
  }

  public JobHistory history() {
    return history;
  }

  /** The job of a statement that needed no slot and is done. With a format, it describes itself. */
  public EngineJob finished(
      Submission submission, RowCounts changed, @Nullable Function<Measurements, String> format) {
    Measurements started = unrun(submission, Measurements.Mode.RUN, ExecutionStatistics.NONE, 0);
    Measurements job = started.ended(null, changed, started.elapsedNanos());
    return done(submission, job, format == null ? List.of() : List.of(Page.of(format.apply(job))));
  }

  /** The job of an EXPLAIN, whose one row is the plan. */
  public EngineJob explained(
      Submission submission, ExecutionStatistics plan, Function<Measurements, String> format) {
    Measurements job = unrun(submission, Measurements.Mode.DRY_RUN, plan, 0);
    return done(submission, job, List.of(Page.of(format.apply(job))));
  }

  /** The job of a query whose rows were in the result cache. */
  public EngineJob cached(Submission submission, List<Page> rows) {
    ExecutionStatistics columns =
        ExecutionStatistics.planned(new StagedPlan(List.of(), submission.header().fields()));
    long count = rows.stream().mapToLong(Page::count).sum();
    return done(submission, unrun(submission, Measurements.Mode.CACHED, columns, count), rows);
  }

  /** Records a statement that failed before it could start. */
  public void failed(JobOwner owner, StatementFacts facts, long startNanos, QueryException cause) {
    long elapsed = System.nanoTime() - startNanos;
    Measurements job =
        Measurements.unrun(facts, Measurements.Mode.RUN, ExecutionStatistics.NONE, elapsed, 0)
            .ended(cause, RowCounts.NONE, elapsed);
    record(owner, job);
    JobLog.ended(job, cause);
  }

  /** Starts a job. If this throws, releasing the work is still up to the caller. */
  public EngineJob start(Submission submission, Work work) {
    SlotJob job = new SlotJob(submission, this, work, executor);
    open.put(job, Optional.empty());
    job.watch();
    if (submission.owner().isClosed()) {
      // It was closed while the statement was planned, and has not seen this job.
      job.close();
    }
    return job;
  }

  /**
   * Closes the jobs whose results were dropped unclosed. Doing it as statements start needs no
   * thread, and is in time, since only a statement can want their memory.
   */
  public void closeAbandoned() {
    for (Reference<?> found = abandoned.poll(); found != null; found = abandoned.poll()) {
      SlotJob job = ((Watch) found).job;
      if (open.containsKey(job)) {
        JobLog.abandoned(job.id());
      }
      job.close();
    }
  }

  /** Closes the jobs whose owners have been closed. */
  public void closeOrphans() {
    List<SlotJob> orphans = open.keySet().stream().filter(EngineJob::isClosed).toList();
    orphans.forEach(job -> job.cancel(SlotJob.closing()));
    orphans.forEach(EngineJob::close);
  }

  /** Cancels the job of that id unless it has ended. Returns whether there ever was one. */
  public boolean cancel(String id, QueryException reason) {
    open.keySet().stream().filter(job -> job.id().equals(id)).forEach(job -> job.cancel(reason));
    return id.matches("job_[1-9]\\d{0,17}") && Long.parseLong(id.substring(4)) <= lastId.get();
  }

  void closeWhenUnreachable(SlotJob job, Object reader) {
    open.replace(job, Optional.of(new Watch(job, reader, abandoned)));
  }

  void forget(SlotJob job) {
    open.remove(job);
  }

  public String nextId() {
    return "job_" + lastId.incrementAndGet();
  }

  private static Measurements unrun(
      Submission submission, Measurements.Mode mode, ExecutionStatistics plan, long rows) {
    long elapsed = System.nanoTime() - submission.startNanos();
    return Measurements.unrun(submission.facts(), mode, plan, elapsed, rows);
  }

  private EngineJob done(Submission submission, Measurements job, List<Page> rows) {
    record(submission.owner(), job);
    JobLog.ended(job, null);
    return new FinishedJob(submission, job, rows);
  }

  private void record(JobOwner owner, Measurements job) {
    JobRecord record = new JobRecord(() -> job);
    history.ended(record, job);
    owner.submitted(record);
  }
}
