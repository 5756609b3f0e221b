package dev.slotwise.exec.run;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.slot.policy.JobEvents;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.stats.ExecutionStatistics;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A queued, running or finished job, as its caller sees it. Any thread may cancel or close it. */
public final class Execution implements AutoCloseable {
  private final Job job;
  private final Conductor coordinator;
  private final Consumer<Execution> onClose;

  Execution(
      JobRequest request,
      int width,
      Facilities facilities,
      Function<Job, Conductor> conductor,
      Consumer<Execution> onClose) {
    this.job = new Job(request, width, facilities, new Events());
    this.coordinator = conductor.apply(job);
    this.onClose = onClose;
  }

  /** Starts the job or queues it. One that is refused has failed by the time that this returns. */
  void start() {
    try {
      if (!job.share.submit()) {
        return;
      }
    } catch (QueryException refusal) {
      job.fail(refusal);
    }
    coordinator.start();
  }

  private final class Events implements JobEvents {
    @Override
    public void dequeued() {
      coordinator.start();
    }

    @Override
    public void timedOut() {
      cancel(
          new QueryException(
              SqlState.CANCELLED,
              "The job was cancelled, because it lasted longer than query_timeout=%dms"
                  .formatted(job.request.demand().timeout().toMillis()),
              new TimeoutException()));
    }

    @Override
    public void pauseChanged() {
      job.followPause();
    }
  }

  /** Where the job runs, whether it is queued, and the scheduler's account of its slot time. */
  public JobUsage usage() {
    return job.share.usage();
  }

  /**
   * Waits for the next rows, and returns null at the end. The caller closes or lends the page, and
   * must be done with it before {@link #close}.
   *
   * @throws QueryException if the job has failed or was cancelled
   */
  public @Nullable BlockPage next() {
    try {
      return job.results.take();
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  /** Waits as {@link #next} does, and returns the number of rows that it would give. */
  public int peek() {
    try {
      return job.results.peek();
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  /** Completes, perhaps on a slot, once the first call of {@link #next} would not wait. */
  public CompletableFuture<?> begun() {
    return job.results.begun;
  }

  private QueryException interrupted() {
    Thread.currentThread().interrupt();
    QueryException reason =
        new QueryException(
            SqlState.CANCELLED, "The query was cancelled because its thread was interrupted");
    cancel(reason);
    return reason;
  }

  /** Makes the job fail with {@code reason}, unless it has failed already. It does not wait. */
  public void cancel(QueryException reason) {
    job.fail(reason);
  }

  /**
   * Completes, exceptionally on failure, once no worker runs and their memory and files are gone.
   */
  public CompletableFuture<Void> done() {
    return job.done;
  }

  /** The rows that have reached the result or the table writer so far. */
  public long rowsProduced() {
    return coordinator.rowsProduced();
  }

  public ExecutionStatistics statistics() {
    return coordinator.statistics();
  }

  /** Cancels the job if it is running, waits for its workers, and frees the rows not yet taken. */
  @Override
  public void close() {
    cancel(
        new QueryException(
            SqlState.CANCELLED, "The query was cancelled because its result was closed"));
    job.done.handle((result, failure) -> true).join();
    job.results.close();
    onClose.accept(this);
  }
}
