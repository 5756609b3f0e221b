package dev.slotwise.exec.slot.policy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.slot.define.Resource;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where jobs run: a reservation, a warehouse, or the slots that those leave. */
abstract sealed class Pool<T> permits ReservationPool, WarehousePool, SparePool {
  /** Its queued and admitted jobs. */
  final Set<Ticket<T>> tickets = new LinkedHashSet<>();

  /** Whether it can get no slot at all, as of the last review. */
  boolean starved;

  int onBaseline;
  int onBorrowed;
  int onAutoscaled;

  /** The slots that it can always have. */
  abstract int baseline();

  /** The slots that scaling may add to those at present. */
  abstract int headroom();

  /** The slots that its jobs could use now. */
  abstract int demand();

  /** The lane to serve next, or null if none has a unit that may run. */
  abstract @Nullable Lane<T> readyLane();

  /** Seats a job if there is room and none should go before it, and otherwise queues it. */
  abstract void offer(Ticket<T> ticket, long now);

  /** Seats a job that is running already, room or not. */
  abstract void adopt(Ticket<T> ticket, long now);

  /** Seats the next queued job if there is room for it, and returns it. */
  abstract @Nullable Ticket<T> admitNext(long now);

  /** Refuses a job that has just been queued, if that made the queue too long. */
  abstract void checkQueue(String project);

  /** Takes a job out of the queue or its seat. It must have no ready unit in the lane. */
  void remove(Ticket<T> ticket) {
    tickets.remove(ticket);
    Ticket.Seat<T> seat = ticket.seat;
    if (seat != null) {
      ticket.seat = null;
      seat.lane().queue.removeJob(seat.share());
      seat.lane().places -= seat.places();
    }
  }

  final void seat(Ticket<T> ticket, Lane<T> lane, int places) {
    ticket.seat = new Ticket.Seat<>(lane, lane.queue.addJob(ticket.project()), places);
    ticket.cluster = lane.number;
    lane.places += places;
  }

  /** Says that a turn begins, for a {@code change} of 1, or ends, for -1. */
  void count(Source source, int change, long now) {
    switch (source) {
      case BASELINE -> onBaseline += change;
      case BORROWED -> onBorrowed += change;
      case AUTOSCALED -> onAutoscaled += change;
      case SPARE -> {}
    }
  }

  /** Charges a turn to one of its lanes, if it has several. */
  Contest.Charge serve(Lane<T> lane) {
    return Contest.Charge.NONE;
  }

  static void checkQueue(int queued, int most, String project, Resource owner) {
    if (queued > most) {
      throw new QueryException(
          SqlState.QUEUE_FULL,
          "The job was refused: the %s %s cannot start it now, and the project %s has %d queued there, with max_queued_jobs=%d. Try again later."
              .formatted(owner.kind().noun(), owner.name(), project, queued - 1, most));
    }
  }
}
