package dev.slotwise.internal.storage;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.run.Execution;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.slot.policy.Affinity;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.store.Merge;
import dev.slotwise.internal.catalog.Database;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Merges the small segments of committed tables and rids them of deleted rows, as jobs on slots
 * that no reservation needs. One merge runs at a time. It has no thread: the end of each job starts
 * the next. Safe across threads.
 */
public final class Compactor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("dev.slotwise.Slotwise");
  private static final String PROJECT = "$compaction";
  private static final long CLOSING_SECONDS = 5;

  /** A merge that gets no slot must not hold up those of other tables for ever. */
  private static final Duration LONGEST = Duration.ofMinutes(1);

  /** Gives a merge, which takes no rows, one worker. */
  private static final StagedPlan ONE_WORKER =
      new StagedPlan(
          List.of(
              new Stage(
                  0,
                  new Source.Rows(List.of(), List.of(List.of())),
                  List.of(),
                  new Sink.ToResult(),
                  List.of(1.0),
                  List.of())),
          List.of());

  private record Target(Database database, long table) {}

  private final Executor executor;
  private final Set<Target> due = new LinkedHashSet<>();
  private CompletableFuture<Void> idle = CompletableFuture.completedFuture(null);
  private volatile @Nullable Execution running;
  private boolean busy;
  private boolean closed;

  public Compactor(Executor executor) {
    this.executor = executor;
  }

  /** Says that a table may need merging. It returns at once. */
  public void consider(Database database, long table) {
    synchronized (this) {
      if (closed) {
        return;
      }
      due.add(new Target(database, table));
      if (busy) {
        return;
      }
      busy = true;
      idle = new CompletableFuture<>();
    }
    startNext();
  }

  /** Completes once no table that has been considered needs a merge, or each has failed. */
  public synchronized CompletableFuture<Void> idle() {
    return idle;
  }

  private void startNext() {
    Target target = takeDue();
    while (target != null && !tryStart(target)) {
      target = takeDue();
    }
  }

  private synchronized @Nullable Target takeDue() {
    if (closed || due.isEmpty()) {
      busy = false;
      idle.complete(null);
      return null;
    }
    Target first = due.iterator().next();
    due.remove(first);
    return first;
  }

  /** It must not throw, since the caller's commit has been made. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for a merge.
  private boolean tryStart(Target target) {
    Merge merge = null;
    try {
      merge = target.database.nextMerge(target.table);
      if (merge == null) {
        return false;
      }
      Merge started = merge;
      Execution execution = executor.start(requestFor(started));
      running = execution;
      execution.done().whenComplete((none, failure) -> end(target, started, execution, failure));
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (merge != null) {
        merge.close();
      }
      giveUp(e);
      return false;
    }
  }

  private static JobRequest requestFor(Merge merge) {
    Demand demand = new Demand(PROJECT, null, new Affinity(), true, 0, LONGEST, 0);
    return new JobRequest(
        demand, ONE_WORKER, List.of(), List.of(), ZoneOffset.UTC, Instant.EPOCH, merge);
  }

  private void end(Target target, Merge merge, Execution execution, @Nullable Throwable failure) {
    try (merge;
        execution) {
      if (failure == null) {
        target.database.update(state -> state.withTable(target.table, merge::applyTo));
      } else {
        giveUp(failure);
      }
    } catch (RuntimeException e) {
      giveUp(e);
    } finally {
      startNext();
    }
  }

  /** The rows are safe as they are, and the table's next change brings another attempt. */
  private static void giveUp(Throwable cause) {
    if (!(cause instanceof QueryException known && known.state() == SqlState.CLOSED)) {
      LOG.warn("A table's segments were not merged: {}", QueryException.of(cause).getMessage());
    }
  }

  /** Lets the running merge end, since a program that makes one change per run would have none. */
  @Override
  public void close() {
    CompletableFuture<Void> ended;
    synchronized (this) {
      closed = true;
      ended = idle;
    }
    try {
      Uninterruptibles.getUninterruptibly(ended, CLOSING_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      Execution last = running;
      if (last != null) {
        last.cancel(new QueryException(SqlState.CLOSED, "The engine is closed"));
      }
      ended.join();
    }
  }
}
