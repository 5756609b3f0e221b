package dev.slotwise.exec.run;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.Admission;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.slot.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A resumable cursor through one stage. It moves each batch as far down its operators as it goes
 * before it takes another, and it is where timing, cancellation and waiting are handled for them
 * all.
 */
final class Worker implements Unit {
  /** Its counters are read by other threads without a lock, so they may lag while it runs. */
  final WorkerMeter meter;

  private final Job job;
  private final Pipeline pipeline;
  private final WorkerContext context;
  private final Consumer<Worker> onEnd;
  private final SlotPool.Handle handle;

  /** Set by whoever decides that this worker starts, or that it never will. */
  private final AtomicBoolean taken = new AtomicBoolean();

  private final List<Operator> operators = new ArrayList<>();
  private volatile Admission.@Nullable Claim claim;
  private @Nullable Cursor cursor;
  private long asleepSince;
  private long chargedUntil;
  private boolean started;
  private boolean resting;

  /** The first producer that is not exhausted, where the source is -1. */
  private int head = -1;

  /** The last producer that may have output. */
  private int level = -1;

  Worker(Job job, Pipeline pipeline, int lane, StageContext stage, Consumer<Worker> onEnd) {
    this.job = job;
    this.pipeline = pipeline;
    this.context = new WorkerContext(stage);
    this.meter = new WorkerMeter(pipeline, lane, context);
    this.onEnd = onEnd;
    this.handle = job.share.add(this);
  }

  void wake() {
    if (job.metered) {
      job.timeline.wake(meter);
    }
    handle.wake();
  }

  /**
   * Returns whether the worker had not started, in which case it never will, nor report its end.
   */
  boolean dismiss() {
    boolean dismissed = taken.compareAndSet(false, true);
    if (dismissed) {
      move(TimelineMeter.Activity.ENDED);
      job.close(claim);
    }
    return dismissed;
  }

  @Override
  public Outcome run(long readySince, long deadline) {
    long start = move(TimelineMeter.Activity.ACTIVE);
    meter.slotWaiting += Math.max(0, start - readySince);
    Outcome outcome = Outcome.FINISHED;
    try {
      outcome = started ? work(deadline) : start(readySince, deadline);
    } catch (RuntimeException | Error e) {
      QueryException failure = QueryException.of(e);
      if (started) {
        charge(level);
      }
      meter.failure = failure;
      meter.failedAt = level + 1;
      job.fail(failure);
    }
    if (outcome == Outcome.FINISHED) {
      retireBefore(operators.size());
      job.close(claim);
    }
    if (outcome == Outcome.FINISHED && (started || dismiss())) {
      // Starting the next stages is part of this turn.
      onEnd.accept(this);
    }
    endTurn(start, outcome);
    job.facilities.admission().tick(chargedUntil);
    return outcome;
  }

  private long move(TimelineMeter.Activity activity) {
    return job.metered ? job.timeline.move(meter, activity) : 0;
  }

  private void endTurn(long start, Outcome outcome) {
    long end =
        move(
            switch (outcome) {
              case FINISHED -> TimelineMeter.Activity.ENDED;
              case YIELDED -> TimelineMeter.Activity.READY;
              case WAITING -> TimelineMeter.Activity.ASLEEP;
            });
    if (job.metered) {
      job.facilities.meter().turnEnded(start, end);
    }
  }

  private Outcome start(long readySince, long deadline) {
    if (job.failure() != null || taken.get()) {
      return Outcome.FINISHED;
    }
    Admission.Claim requested = claim;
    if (requested == null) {
      requested = job.claims.request(pipeline.workerBytes());
      claim = requested;
    } else {
      meter.memoryWaiting += Math.max(0, readySince - asleepSince);
    }
    if (!requested.granted().isDone() && !taken.get()) {
      asleepSince = System.nanoTime();
      return sleepUntil(requested.granted());
    }
    if (!taken.compareAndSet(false, true)) {
      return Outcome.FINISHED;
    }
    started = true;
    meter.startMillis = System.currentTimeMillis();
    meter.started = true;
    chargedUntil = System.nanoTime();
    for (Function<WorkerContext, Operator> operator : pipeline.operators()) {
      level = operators.size();
      operators.add(operator.apply(context));
      charge(level);
    }
    level = -1;
    cursor = pipeline.source().apply(context);
    charge(level);
    return work(deadline);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Waking does not fail.
  private Outcome sleepUntil(CompletableFuture<?> event) {
    event.thenRun(this::wake);
    return Outcome.WAITING;
  }

  private Outcome work(long deadline) {
    setResting(false);
    chargedUntil = System.nanoTime();
    while (job.failure() == null) {
      if (job.shuffles.relieveStep()) {
        // Spilling counts as writing, which is what the last operator does.
        charge(operators.size() - 1);
        if (chargedUntil - deadline >= 0) {
          return Outcome.YIELDED;
        }
        continue;
      }
      if (level == head) {
        skipUnwantedInput();
      }
      Batch batch = level < 0 ? requireNonNull(cursor).next() : operators.get(level).pull();
      charge(level);
      if (batch == null) {
        if (level > head && !operators.get(level).isSatisfied()) {
          level--;
        } else if (level > head) {
          finishAt(level);
        } else if (head + 1 < operators.size()) {
          finishAt(head + 1);
        } else {
          break;
        }
      } else if (batch.count() > 0) {
        meter.rows[++level] += batch.count();
        operators.get(level).push(batch);
      } else {
        CompletableFuture<?> event = context.takeAwaited();
        if (event != null) {
          setResting(true);
          return sleepUntil(event);
        }
      }
      if (chargedUntil - deadline >= 0) {
        charge(level);
        return Outcome.YIELDED;
      }
    }
    return Outcome.FINISHED;
  }

  private void setResting(boolean now) {
    if (resting != now) {
      resting = now;
      requireNonNull(claim).setActive(!now);
    }
  }

  /** Charges the time since the last charge to a producer. */
  private void charge(int producer) {
    long now = System.nanoTime();
    if (job.metered) {
      meter.nanos[producer + 1] += now - chargedUntil;
    }
    chargedUntil = now;
  }

  private void skipUnwantedInput() {
    for (int index = operators.size() - 1; index > head; index--) {
      if (operators.get(index).isSatisfied()) {
        finishAt(index);
        return;
      }
    }
  }

  /** Ends the input of an operator, and frees those before it. */
  private void finishAt(int index) {
    retireBefore(index);
    level = index;
    operators.get(index).finish();
  }

  private void retireBefore(int index) {
    for (; head < index; head++) {
      job.close(head < 0 ? cursor : operators.get(head));
    }
  }
}
