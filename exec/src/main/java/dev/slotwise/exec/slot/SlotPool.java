package dev.slotwise.exec.slot;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A fixed number of threads that give units their turns, as a {@link FairQueue} says. */
public final class SlotPool implements AutoCloseable {
  private static final long QUANTUM_NANOS = 2_000_000;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition work = lock.newCondition();
  private final FairQueue<Handle> queue = new FairQueue<>(QUANTUM_NANOS);
  private final List<Thread> threads = new ArrayList<>();
  private boolean closed;

  public SlotPool(int slots) {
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

  /** Starts a job's share of its project's slot time. */
  public Share newShare(String project) {
    lock.lock();
    try {
      return new Share(queue.addJob(project));
    } finally {
      lock.unlock();
    }
  }

  /** One job's place in the queue. */
  public final class Share implements AutoCloseable {
    private final FairQueue.Group<Handle> job;

    private Share(FairQueue.Group<Handle> job) {
      this.job = job;
    }

    /** Adds a unit, which waits until it is woken for the first time. */
    public Handle add(Unit unit) {
      return new Handle(job, unit);
    }

    @Override
    public void close() {
      lock.lock();
      try {
        queue.removeJob(job);
      } finally {
        lock.unlock();
      }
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
    private final FairQueue.Group<Handle> job;
    private final Unit unit;
    private State state = State.WAITING;
    private long readySince;

    private Handle(FairQueue.Group<Handle> job, Unit unit) {
      this.job = job;
      this.unit = unit;
    }

    /** Sees to it that the unit has another turn, unless it has finished. */
    public void wake() {
      lock.lock();
      try {
        if (state == State.WAITING) {
          enqueue(System.nanoTime());
          work.signal();
        } else if (state == State.RUNNING) {
          state = State.WOKEN_WHILE_RUNNING;
        }
      } finally {
        lock.unlock();
      }
    }

    private void enqueue(long now) {
      state = State.QUEUED;
      readySince = now;
      queue.add(job, this);
    }
  }

  private void serve() {
    lock.lock();
    try {
      while (true) {
        FairQueue.Turn<Handle> turn = queue.next();
        if (turn != null) {
          take(turn);
        } else if (closed) {
          return;
        } else {
          work.awaitUninterruptibly();
        }
      }
    } finally {
      lock.unlock();
    }
  }

  /** Runs one turn. The lock is held before and after, but not meanwhile. */
  private void take(FairQueue.Turn<Handle> turn) {
    Handle handle = turn.unit();
    handle.state = State.RUNNING;
    lock.unlock();
    long start = System.nanoTime();
    Unit.Outcome outcome = Unit.Outcome.FINISHED;
    try {
      outcome = handle.unit.run(handle.readySince, start + QUANTUM_NANOS);
    } catch (RuntimeException | Error e) {
      // A unit broke its promise, perhaps for want of heap. The slot must outlive that.
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), e);
    } finally {
      lock.lock();
    }
    long end = System.nanoTime();
    queue.finish(turn, end - start);
    if (outcome == Unit.Outcome.FINISHED) {
      handle.state = State.FINISHED;
    } else if (outcome == Unit.Outcome.YIELDED || handle.state == State.WOKEN_WHILE_RUNNING) {
      handle.enqueue(end);
    } else {
      handle.state = State.WAITING;
    }
  }

  /** Ends the threads once no unit is ready, and waits for them. */
  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      work.signalAll();
    } finally {
      lock.unlock();
    }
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
