package dev.slotwise.internal.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.run.Execution;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.internal.explain.Measurements;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A job that runs on slots. The execution's memory is read and freed only under {@link #reading},
 * so a close from any thread first wakes the reader by cancelling, and then waits for it to leave.
 */
final class SlotJob extends EngineJob {
  private static final long MOST_SET_ASIDE = 64L << 20;
  private static final long SET_ASIDE_INTERVAL = TimeUnit.MILLISECONDS.toNanos(2);

  private static final long LAST_ROW_GRACE = TimeUnit.MILLISECONDS.toNanos(20);

  private record Ending(Measurements measurements, @Nullable QueryException failure) {}

  private final Jobs jobs;
  private final Work work;
  private final Execution execution;
  private final long planningNanos;
  private final JobRecord record = new JobRecord(this::measurements);
  private final CompletableFuture<Ending> ended = new CompletableFuture<>();
  private volatile boolean hasReader;

  private final ReentrantLock reading = new ReentrantLock();
  private final Deque<Page> ready = new ArrayDeque<>();
  private long rowsTaken;
  private long bytesSetAside;
  private boolean freed;
  private boolean exhausted;

  SlotJob(Submission submission, Jobs jobs, Work work, Function<JobRequest, Execution> executor) {
    super(submission);
    this.jobs = jobs;
    this.work = work;
    this.planningNanos = elapsedNanos();
    this.execution = executor.apply(work.request());
  }

  /** Arranges for the job's end. It is called once the job is among the open ones. */
  void watch() {
    jobs.history().started(record);
    submission().owner().submitted(record);
    unawaited(execution.done().handle((unused, failure) -> ended.complete(end(failure))));
  }

  @Override
  public StageStatistics.State state() {
    if (!ended.isDone()) {
      return execution.usage().queued()
          ? StageStatistics.State.PENDING
          : StageStatistics.State.RUNNING;
    }
    return ended.join().measurements().state();
  }

  @Override
  public Measurements measurements() {
    return ended.isDone() ? ended.join().measurements() : measure();
  }

  @Override
  public boolean await(long nanos) {
    long start = System.nanoTime();
    while (true) {
      long left = nanos - (System.nanoTime() - start);
      boolean unread = streams() && !hasReader;
      boolean over = waitForEnd(unread ? Math.min(left, SET_ASIDE_INTERVAL) : left);
      if (over) {
        throwFailure();
      }
      if (unread) {
        setAside(over);
      }
      if (over || System.nanoTime() - start >= nanos) {
        return over;
      }
    }
  }

  @Override
  public void awaitRows() {
    if (!streams()) {
      finish();
    } else if (!hasReader) {
      hasReader = true;
      reading.lock();
      try {
        throwFailure();
        int first = ready.isEmpty() ? awaitPage() : ready.element().count();
        // Whoever expects one row closes the result after it. That must not cancel a job that is
        // about to end, which would show in its history and keep its row from the cache.
        if (first == 1 && execution.rowsProduced() == 1) {
          waitForEnd(LAST_ROW_GRACE);
        }
      } finally {
        reading.unlock();
      }
    }
    throwFailure();
  }

  @Override
  public CompletableFuture<?> begun() {
    return streams() ? execution.begun() : ended;
  }

  @Override
  public void cancel(QueryException reason) {
    if (!ended.isDone()) {
      execution.cancel(reason);
    }
  }

  @Override
  public void closeWhenUnreachable(Object reader) {
    // A job that writes is wanted whether or not anybody watches it.
    if (streams()) {
      jobs.closeWhenUnreachable(this, reader);
    }
  }

  @Override
  <T> @Nullable T take(Function<BlockPage, T> fromBlock, Function<Page, T> fromHeap) {
    reading.lock();
    try {
      throwFailure();
      if (!exhausted && work.delivery() == Work.Delivery.ANALYSIS) {
        exhausted = true;
        ready.add(Page.of(work.format().apply(ended.join().measurements())));
      }
      return ready.isEmpty() ? takeFromSlots(fromBlock) : fromHeap.apply(ready.remove());
    } finally {
      reading.unlock();
    }
  }

  @Override
  void stop() {
    cancel(closing());
    ended.join();
    reading.lock();
    try {
      ready.clear();
      free();
    } finally {
      reading.unlock();
    }
  }

  private boolean streams() {
    return work.delivery() == Work.Delivery.ROWS;
  }

  /** Runs on the thread that stopped last, and must not fail: everybody else waits for it. */
  private Ending end(@Nullable Throwable thrown) {
    QueryException failure = thrown == null ? null : failureOf(thrown);
    Measurements measurements =
        Measurements.unrun(
            submission().facts(), Measurements.Mode.RUN, ExecutionStatistics.NONE, 0, 0);
    RowCounts written = RowCounts.NONE;
    try {
      try {
        measurements = measure();
        if (failure == null && !streams()) {
          written = work.commit().get();
        }
      } finally {
        freeUnlessRead(failure != null);
      }
    } catch (Throwable e) {
      failure = failure == null ? QueryException.of(e) : failure;
    }
    measurements = measurements.ended(failure, written, elapsedNanos());
    try {
      jobs.history().ended(record, measurements);
      JobLog.ended(measurements, failure);
    } catch (RuntimeException | Error e) {
      // The job's outcome stands, whether or not there is room to remember it and the log works.
    }
    return new Ending(measurements, failure);
  }

  private void freeUnlessRead(boolean failed) {
    // Whoever holds the lock is reading, and will meet the failure and free the job.
    if ((failed || !streams()) && reading.tryLock()) {
      try {
        free();

      } finally {
        reading.unlock();
      }
    }
  }

  /** Returns the number of rows in the slots' next page. At the end that is 0, and all is freed. */
  private int awaitPage() {
    if (exhausted || !streams()) {
      return 0;
    }
    if (freed) {
      ended.join();
      throwFailure();
      throw closedError();
    }
    try {
      int rows = execution.peek();
      if (rows == 0) {
        ended.join();
        throwFailure();
        exhausted = true;
        free();
      }
      return rows;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw abandon(e);
    }
  }

  private <T> @Nullable T takeFromSlots(Function<BlockPage, T> read) {
    if (awaitPage() == 0) {
      return null;
    }
    try (BlockPage page = requireNonNull(execution.next())) {
      if (work.fill() != null) {
        work.fill().add(page);
      }
      rowsTaken += page.count();
      return read.apply(page);
    } catch (RuntimeException | OutOfMemoryError e) {
      throw abandon(e);
    }
  }

  private QueryException abandon(Throwable cause) {
    QueryException failure = QueryException.of(cause);
    cancel(failure);
    ended.join();
    free();
    return failure;
  }

  /** Moves the rows that are there, or with {@code all} every row, to the heap. */
  private void setAside(boolean all) {
    if (!reading.tryLock()) {
      return;
    }
    try {
      while (!freed && !hasReader && (all || rowsTaken < execution.rowsProduced())) {
        if (!all && bytesSetAside > MOST_SET_ASIDE) {
          throw new QueryException(
              SqlState.LIMIT_EXCEEDED,
              "The job cannot end before its rows are read, and more than %s of them are waiting. Read its result instead of awaiting it."
                  .formatted(ByteSize.format(MOST_SET_ASIDE)));
        }
        Page page = takeFromSlots(BlockPage::copyToHeap);
        if (page != null) {
          ready.add(page);
          bytesSetAside += page.bytes().length;
        }
      }
    } finally {
      reading.unlock();
    }
  }

  private void free() {
    if (freed) {
      return;
    }
    freed = true;
    try {
      if (work.fill() != null) {
        boolean succeeded = ended.isDone() && ended.join().failure() == null;
        work.fill().close(succeeded ? execution.rowsProduced() : -1);
      }
      execution.close();
    } finally {
      try {
        work.release().run();
      } finally {
        jobs.forget(this);
      }
    }
  }

  private boolean waitForEnd(long nanos) {
    try {
      ended.get(nanos, TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      // The job may have committed already, so only its own ending can say what happened.
      cancel(new QueryException(SqlState.CANCELLED, "The job was cancelled by an interrupt"));
      ended.join();
      Thread.currentThread().interrupt();
      return true;
    } catch (ExecutionException e) {
      throw QueryException.of(e);
    }
  }

  private void throwFailure() {
    QueryException failure = ended.isDone() ? ended.join().failure() : null;
    if (failure != null) {
      if (reading.tryLock()) {
        try {
          free();
        } finally {
          reading.unlock();
        }
      }
      throw failure;
    }
  }

  private Measurements measure() {
    JobUsage usage = execution.usage();
    return new Measurements(
        submission().facts(),
        Measurements.Mode.RUN,
        usage.queued() ? StageStatistics.State.PENDING : StageStatistics.State.RUNNING,
        null,
        execution.statistics(),
        usage,
        planningNanos,
        elapsedNanos(),
        RowCounts.NONE,
        submission().facts().destination() == null ? execution.rowsProduced() : 0);
  }

  private static QueryException failureOf(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return QueryException.of(
        thrown instanceof CompletionException && cause != null ? cause : thrown);
  }

  static QueryException closing() {
    return new QueryException(
        SqlState.CANCELLED,
        "The job was cancelled, because its result, its session or its engine was closed");
  }

  @SuppressWarnings("UnusedVariable") // These callbacks report through the job, not the future.
  private static void unawaited(CompletableFuture<?> future) {}
}
