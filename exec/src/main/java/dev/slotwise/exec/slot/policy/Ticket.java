package dev.slotwise.exec.slot.policy;

import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.JobUsage;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One job's standing with the scheduler. */
public final class Ticket<T> {
  enum State {
    NEW,
    QUEUED,
    ADMITTED,
    /** Failed or cancelled. Its units only clean up, and do so outside every share and cap. */
    ABORTED,
    ENDED
  }

  final Demand demand;
  final JobEvents events;
  State state = State.NEW;
  @Nullable Pool<T> pool;
  @Nullable Seat<T> seat;
  int cluster;
  long number;
  long submitted;
  long dequeued;
  long deadline = Long.MAX_VALUE;
  boolean admitted;
  volatile boolean paused;
  int ready;
  int running;

  /** The length of its finished turns, less the start of each running one. */
  long turnNanos;

  /** An admitted job's lane, its share of that, and how many of the lane's places it takes. */
  record Seat<T>(Lane<T> lane, FairQueue.Group<Work<T>> share, int places) {}

  /** A unit that is ready, and whose it is. */
  record Work<T>(Ticket<T> ticket, T unit) {}

  public Ticket(Demand demand, JobEvents events) {
    this.demand = demand;
    this.events = events;
  }

  /** Whether the job has no slot to run on, until others leave one or a definition changes. */
  public boolean isPaused() {
    return paused;
  }

  String project() {
    return demand.project();
  }

  long slotNanos(long now) {
    // The product may wrap, and the sum wraps back.
    return turnNanos + running * now;
  }

  JobUsage usage(long now) {
    boolean queued = state == State.QUEUED;
    return new JobUsage(
        pool instanceof ReservationPool<T> reservation ? reservation.name() : null,
        pool instanceof WarehousePool<T> warehouse ? warehouse.name() : null,
        cluster,
        queued,
        paused,
        admitted ? dequeued / 1_000_000 : 0,
        (queued ? now : dequeued) - submitted,
        slotNanos(now),
        running,
        ready);
  }

  static JobCounts count(Collection<? extends Ticket<?>> tickets) {
    int queued = 0;
    int suspended = 0;
    for (Ticket<?> ticket : tickets) {
      if (ticket.state == State.QUEUED) {
        queued++;
      } else if (ticket.running == 0 && (ticket.ready == 0 || ticket.paused)) {
        suspended++;
      }
    }
    return new JobCounts(tickets.size() - queued - suspended, queued, suspended);
  }
}
