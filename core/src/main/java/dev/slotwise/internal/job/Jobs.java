package dev.slotwise.internal.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.internal.result.Page;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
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

  private final Executor executor;
  private final AtomicLong lastId = new AtomicLong();
  private final ReferenceQueue<Object> abandoned = new ReferenceQueue<>();

  /** A reference is only queued while it is itself reachable, which is why the watches are here. */
  private final Map<SlotJob, Optional<Watch>> open = new ConcurrentHashMap<>();

  public Jobs(Executor executor) {
    this.executor = executor;
  }

  /** The job of a statement that is already done, and whose one row, if any, is {@code text}. */
  public EngineJob finished(Submission submission, @Nullable String text) {
    return new FinishedJob(nextId(), submission, text == null ? null : Page.of(text));
  }

  /** Starts a job. If this throws, releasing the work is still up to the caller. */
  public EngineJob start(Submission submission, Work work) {
    SlotJob job = new SlotJob(nextId(), submission, this, work, executor);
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
      ((Watch) found).job.close();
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

  private String nextId() {
    return "job_" + lastId.incrementAndGet();
  }
}
