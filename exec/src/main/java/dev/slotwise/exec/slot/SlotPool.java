package dev.slotwise.exec.slot;

import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.slot.policy.JobEvents;
import dev.slotwise.exec.slot.policy.Scheduler;
import dev.slotwise.exec.slot.policy.Ticket;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.slot.usage.ReservationUsage;
import dev.slotwise.exec.slot.usage.WarehouseUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of threads that give units their turns, as a {@link Scheduler} says. They also
 * keep its time: a busy slot looks at the clock between turns, and one idle slot sleeps only until
 * the next event. Safe across threads.
 */
public final class SlotPool implements AutoCloseable {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition work = lock.newCondition();
  private final long epochOffset = System.currentTimeMillis() * 1_000_000 - System.nanoTime();
  private final Scheduler<Handle> scheduler;
  private final List<Thread> threads = new ArrayList<>();
  private int idle;

  /** The idle slot that wakes soonest by itself, and when. */
  private @Nullable Thread timekeeper;

  private long alarm = Long.MAX_VALUE;
  private boolean closed;

  public SlotPool(int slots) {
    scheduler = new Scheduler<>(slots, this::now);
    for (int slot = 0; slot < slots; slot++) {
      Thread thread = new Thread(this::serve, "slotwise-slot-" + slot);
      thread.setDaemon(true);
      threads.add(thread);
    }
    threads.forEach(Thread::start);
  }

  public int slots() {
    return threads.size();
  }

  public int busySlots() {
    return locked(() -> threads.size() - idle);
  }

  public Definitions definitions() {
    return locked(scheduler::definitions);
  }

  /** Changes the definitions atomically. If {@code change} throws, they stay as they were. */
  public void define(UnaryOperator<Definitions> change) {
    update(() -> scheduler.define(change.apply(scheduler.definitions())));
  }

  public List<ReservationUsage> reservations() {
    return locked(scheduler::reservations);
  }

  public List<WarehouseUsage> warehouses() {
    return locked(scheduler::warehouses);
  }

  public JobCounts jobs() {
    return locked(scheduler::jobs);
  }

  public boolean isStarting(String warehouse) {
    return locked(() -> scheduler.isStarting(warehouse));
  }

  /** Makes a job's share, which takes no part until it is submitted. Events come on a slot. */
  public Share newShare(Demand demand, JobEvents events) {
    return new Share(new Ticket<>(demand, events));
  }

  /** One job's place in the scheduler. */
  public final class Share implements AutoCloseable {
    private final Ticket<Handle> ticket;

    private Share(Ticket<Handle> ticket) {
      this.ticket = ticket;
    }

    /** See {@link Scheduler#submit}. */
    public boolean submit() {
      return locked(() -> scheduler.submit(ticket));
    }

    /** Adds a unit, which waits until it is woken for the first time. */
    public Handle add(Unit unit) {
      return new Handle(ticket, unit);
    }

    /** Lets the job's units run at once, whatever its share, so that they can clean up. */
    public void abort() {
      update(() -> scheduler.abort(ticket));
    }

    public boolean isPaused() {
      return ticket.isPaused();
    }

    public JobUsage usage() {
      return locked(() -> scheduler.usage(ticket));
    }

    @Override
    public void close() {
      update(() -> scheduler.end(ticket));
    }
  }

  private enum State {
    WAITING,
    QUEUED,
    RUNNING,
    WOKEN_WHILE_RUNNING,
    FINISHED
  }

  /** A unit in the pool. */
  public final class Handle {
    private final Ticket<Handle> ticket;
    private final Unit unit;
    private State state = State.WAITING;
    private long readySince;

    private Handle(Ticket<Handle> ticket, Unit unit) {
      this.ticket = ticket;
      this.unit = unit;
    }

    /** Sees to it that the unit has another turn, unless it has finished. */
    public void wake() {
      lock.lock();
      try {
        if (state == State.WAITING) {
          state = State.QUEUED;
          readySince = System.nanoTime();
          scheduler.ready(ticket, this);
          rouse();
        } else if (state == State.RUNNING) {
          state = State.WOKEN_WHILE_RUNNING;
        }
      } finally {
        lock.unlock();
      }
    }
  }

  private long now() {
    return epochOffset + System.nanoTime();
  }

  private <T> T locked(Supplier<T> action) {
    lock.lock();
    try {
      return action.get();
    } finally {
      rouse();
      lock.unlock();
    }
  }

  private void update(Runnable action) {
    locked(
        () -> {
          action.run();
          return true;
        });
  }

  /** Wakes an idle slot if there is work, or an event that none is set to wake for. */
  private void rouse() {
    if (idle > 0 && (scheduler.hasWork() || scheduler.nextEvent() < alarm)) {
      work.signal();
    }
  }

  private void serve() {
    lock.lock();
    try {
      while (true) {
        Runnable chore = scheduler.nextChore();
        Scheduler.Turn<Handle> turn = chore == null ? scheduler.next() : null;
        if (chore != null) {
          outsideLock(chore);
        } else if (turn != null) {
          take(turn);
        } else if (!scheduler.hasWork()) {
          if (closed) {
            return;
          }
          sleep();
        }
      }
    } finally {
      lock.unlock();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The loop is in serve.
  private void sleep() {
    long event = scheduler.nextEvent();
    idle++;
    try {
      if (event < alarm) {
        alarm = event;
        timekeeper = Thread.currentThread();
        work.awaitNanos(event - now());
      } else {
        work.await();
      }
    } catch (InterruptedException e) {
      // Only closing ends a slot; to it an interrupt is a wake-up like any other.
    } finally {
      idle--;
      if (timekeeper == Thread.currentThread()) {
        timekeeper = null;
        alarm = Long.MAX_VALUE;
      }
    }
  }

  private void take(Scheduler.Turn<Handle> turn) {
    Handle handle = turn.unit();
    handle.state = State.RUNNING;
    Unit.Outcome[] outcome = {Unit.Outcome.FINISHED};
    outsideLock(
        () ->
            outcome[0] = handle.unit.run(handle.readySince, System.nanoTime() + Scheduler.QUANTUM));
    if (outcome[0] == Unit.Outcome.FINISHED) {
      handle.state = State.FINISHED;
    } else if (outcome[0] == Unit.Outcome.YIELDED || handle.state == State.WOKEN_WHILE_RUNNING) {
      handle.state = State.QUEUED;
      handle.readySince = System.nanoTime();
    } else {
      handle.state = State.WAITING;
    }
    scheduler.finish(turn, handle.state == State.QUEUED);
  }

  /** The lock is held before and after, but not meanwhile. */
  private void outsideLock(Runnable action) {
    rouse();
    lock.unlock();
    try {
      action.run();
    } catch (RuntimeException | Error e) {
      // It broke its promise not to throw, perhaps for want of heap. The slot must outlive that.
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), e);
    } finally {
      lock.lock();
    }
  }

  /** Ends the threads once no unit is ready, and waits for them. */
  @Override
  public void close() {
    update(
        () -> {
          closed = true;
          work.signalAll();
        });
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive() && thread != Thread.currentThread()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
