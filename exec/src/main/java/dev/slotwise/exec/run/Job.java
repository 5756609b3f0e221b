package dev.slotwise.exec.run;

import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.Admission;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.shuffle.ShuffleSpace;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.slot.policy.JobEvents;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What one job holds of the engine, and whether it has failed. Failing takes none of its locks. */
final class Job {
  final JobRequest request;

  /** The most workers that one stage has. */
  final int width;

  final Facilities facilities;
  final Environment environment;
  final ShuffleSpace shuffles;
  final Admission.Holder claims;
  final SlotPool.Share share;
  final ResultQueue results;
  final TimelineMeter timeline;
  final boolean metered = !Boolean.getBoolean(EngineMeter.NO_STATISTICS);
  final Set<Worker> workers = ConcurrentHashMap.newKeySet();
  final CompletableFuture<Void> done = new CompletableFuture<>();

  final CompletableFuture<QueryException> failed = new CompletableFuture<>();
  private final AtomicReference<@Nullable QueryException> failure = new AtomicReference<>();

  Job(JobRequest request, int width, Facilities facilities, JobEvents events) {
    this.width = width;
    this.request = request;
    this.facilities = facilities;
    MemoryAccount account = facilities.memory().newAccount("A job");
    this.environment =
        new Environment(
            facilities.kernels(), account, request.parameters(), request.zone(), request.now());
    this.results =
        new ResultQueue(facilities.memory().newAccount("A result"), facilities.budgets().result());
    this.claims = facilities.admission().newHolder(request.demand().project());
    claims.setPaused(true);
    this.share = facilities.slots().newShare(request.demand(), events);
    this.shuffles = new ShuffleSpace(account, facilities.disk(), facilities.budgets(), this::fail);
    this.timeline = new TimelineMeter(facilities.slots().slots(), account);
  }

  @Nullable QueryException failure() {
    return failure.get();
  }

  /** Lets an admitted job claim memory for as long as it has slots to use it on. */
  void followPause() {
    synchronized (claims) {
      claims.setPaused(share.isPaused() && !request.demand().metadata());
    }
  }

  /** Keeps the first failure, and wakes every worker so that it stops. */
  void fail(Throwable cause) {
    QueryException reason = QueryException.of(cause);
    if (failure.compareAndSet(null, reason)) {
      results.fail(reason);
      share.abort();
      workers.forEach(Worker::wake);
      failed.complete(reason);
    }
  }

  /** Closes something of the job's. If that fails, so does the job. */
  void close(@Nullable AutoCloseable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (Exception | Error e) {
      fail(e);
    }
  }

  /** Gives everything back. No worker may be left. */
  void end() {
    close(shuffles);
    if (failure() != null) {
      environment.account().releaseAll();
    }
    close(environment.account());
    timeline.end();

    claims.close();
    share.close();
    facilities.meter().jobEnded();
    QueryException reason = failure();
    if (reason == null) {
      done.complete(null);
      results.finish();
    } else {
      done.completeExceptionally(reason);
    }
  }
}
