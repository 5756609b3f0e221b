package dev.slotwise.exec.slot.policy;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.slot.usage.ReservationUsage;
import dev.slotwise.exec.slot.usage.WarehouseUsage;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Admits jobs and gives their units turns on slots. It has no thread and takes no lock. Its caller
 * asks {@link #next} for each free slot, runs the chores, and calls again by {@link #nextEvent}.
 *
 * @param <T> a unit of work
 */
public final class Scheduler<T> {
  /** The length of a turn. */
  public static final long QUANTUM = 2_000_000;

  static final long SECOND = 1_000_000_000;

  /** How often pauses are looked for while there are jobs. It divides a second. */
  private static final long REVIEW = SECOND / 20;

  /** What a metadata query may use while its pool is starved, so that one can look into why. */
  private static final long METADATA_GRACE = SECOND;

  private final LongSupplier clock;
  private final Division<T> division;
  private final Set<Ticket<T>> tickets = new LinkedHashSet<>();
  private final TreeSet<Ticket<T>> deadlines =
      new TreeSet<>(
          Comparator.<Ticket<T>>comparingLong(ticket -> ticket.deadline)
              .thenComparingLong(ticket -> ticket.number));

  /** Units that run before all others, outside every share and cap. */
  private final Deque<Ticket.Work<T>> urgent = new ArrayDeque<>();

  private final Deque<Runnable> chores = new ArrayDeque<>();
  private long submissions;
  private int running;
  private long reviewed;

  /** A unit's stay on a slot. */
  public static final class Turn<T> {
    private final Ticket.Work<T> work;
    private final long start;
    private final @Nullable Share<T> share;

    private Turn(Ticket.Work<T> work, long start, @Nullable Share<T> share) {
      this.work = work;
      this.start = start;
      this.share = share;
    }

    public T unit() {
      return work.unit();
    }
  }

  /** Whom a turn is charged to, even if its job has moved by the time that it ends. */
  private record Share<T>(
      Division.Grant<T> grant,
      Lane<T> lane,
      Contest.Charge cluster,
      FairQueue.Turn<Ticket.Work<T>> turn) {}

  /** {@code clock} gives nanoseconds since the epoch, and never goes back. */
  public Scheduler(int slots, LongSupplier clock) {
    this.clock = clock;
    this.division = new Division<>(Definitions.none(slots));
  }

  public Definitions definitions() {
    return division.definitions();
  }

  /** Puts other definitions in force, also for the jobs that are queued or running. */
  public void define(Definitions definitions) {
    long now = advance();
    division.redefine(definitions, now);
    reviewed = now;
    for (Ticket<T> ticket : tickets) {
      Pool<T> pool = ticket.pool;
      boolean stays = pool instanceof WarehousePool<T> old && division.warehouse(old.name()) == old;
      Pool<T> home = division.poolOf(ticket.project());
      if (!stays && home != pool && ticket.state != Ticket.State.ABORTED) {
        move(ticket, home, now);
      }
    }
    review(now);
    tickets.forEach(ticket -> updatePause(ticket, now));
  }

  private void move(Ticket<T> ticket, Pool<T> home, long now) {
    List<Ticket.Work<T>> units = leavePool(ticket);
    ticket.pool = home;
    home.tickets.add(ticket);
    if (ticket.state == Ticket.State.ADMITTED) {
      home.adopt(ticket, now);
      units.forEach(work -> file(work, now));
    } else {
      home.offer(ticket, now);
      if (ticket.seat != null) {
        dequeue(ticket, now);
      }
    }
  }

  /**
   * Returns true if the job may start now. Otherwise it hears of that by {@link
   * JobEvents#dequeued}.
   *
   * @throws QueryException if its warehouse does not exist or the queue is full; it counts as
   *     aborted
   */
  public boolean submit(Ticket<T> ticket) {
    long now = advance();
    ticket.number = submissions++;
    ticket.submitted = now;
    ticket.dequeued = now;
    tickets.add(ticket);
    if (ticket.state == Ticket.State.ABORTED) {
      return true;
    }
    ticket.state = Ticket.State.ABORTED;
    Pool<T> pool = poolFor(ticket.demand);
    if (!division.isUndivided()) {
      review(now);
    }
    ticket.pool = pool;
    pool.tickets.add(ticket);
    pool.offer(ticket, now);
    if (ticket.seat == null) {
      try {
        pool.checkQueue(ticket.project());
      } catch (QueryException full) {
        pool.remove(ticket);
        throw full;
      }
    }
    ticket.admitted = ticket.seat != null;
    ticket.state = ticket.admitted ? Ticket.State.ADMITTED : Ticket.State.QUEUED;
    long timeout = ticket.demand.timeout().toNanos();
    if (timeout > 0 && timeout < Long.MAX_VALUE - now) {
      ticket.deadline = now + timeout - ticket.demand.spentNanos();
      deadlines.add(ticket);
    }
    return ticket.admitted;
  }

  private Pool<T> poolFor(Demand demand) {
    String warehouse = demand.warehouse();
    return warehouse == null
        ? division.poolOf(demand.project())
        : requireNonNull(
            division.warehouse(definitions().get(Resource.Kind.WAREHOUSE, warehouse).name()));
  }

  /** Says that a unit of a job that has started wants a turn. */
  public void ready(Ticket<T> ticket, T unit) {
    ticket.ready++;
    file(new Ticket.Work<>(ticket, unit), ticket.paused ? clock.getAsLong() : 0);
  }

  private void file(Ticket.Work<T> work, long now) {
    Ticket<T> ticket = work.ticket();
    Ticket.Seat<T> seat = ticket.seat;
    if (seat == null
        || (ticket.paused && ticket.demand.metadata() && ticket.slotNanos(now) < METADATA_GRACE)) {
      urgent.add(work);
    } else {
      seat.lane().queue.add(seat.share(), work);
      seat.lane().ready++;
    }
  }

  /** The turn for a free slot, or null if nobody may use one. */
  public @Nullable Turn<T> next() {
    long now = advance();
    if (running == definitions().slots()) {
      return null;
    }
    Ticket.Work<T> work = urgent.poll();
    Share<T> share = null;
    if (work == null) {
      Division.Grant<T> grant = division.grant(now);
      if (grant == null) {
        return null;
      }
      Lane<T> lane = requireNonNull(grant.pool.readyLane());
      share = new Share<>(grant, lane, grant.pool.serve(lane), requireNonNull(lane.queue.next()));
      lane.ready--;
      lane.running++;
      work = share.turn.unit();
    }
    running++;
    Ticket<T> ticket = work.ticket();
    ticket.ready--;
    ticket.running++;
    ticket.turnNanos -= now;
    return new Turn<>(work, now, share);
  }

  /** Ends a turn and charges its real length. With {@code again}, the unit wants another. */
  public void finish(Turn<T> turn, boolean again) {
    long now = advance();
    running--;
    Ticket<T> ticket = turn.work.ticket();
    ticket.running--;
    ticket.turnNanos += now;
    Share<T> share = turn.share;
    if (share != null) {
      long nanos = now - turn.start;
      share.lane.running--;
      share.lane.queue.finish(share.turn, nanos);
      share.cluster.correct(nanos);
      share.grant.release(nanos, now);
    }
    if (again) {
      ticket.ready++;
      file(turn.work, now);
    }
  }

  /** Says that a job has failed. It gives up its place at once, and its units go first. */
  public void abort(Ticket<T> ticket) {
    Ticket.State state = ticket.state;
    if (state == Ticket.State.ENDED || state == Ticket.State.ABORTED) {
      return;
    }
    long now = advance();
    if (ticket.state == Ticket.State.QUEUED) {
      ticket.dequeued = now;
      chores.add(ticket.events::dequeued);
    }
    retire(ticket, Ticket.State.ABORTED, now);
  }

  /** Says that a job has ended. Units that are still ready get their turns. */
  public void end(Ticket<T> ticket) {
    long now = advance();
    if (ticket.state == Ticket.State.ADMITTED
        && ticket.pool instanceof WarehousePool<T> warehouse) {
      warehouse.completed(ticket, now);
    }
    tickets.remove(ticket);
    retire(ticket, Ticket.State.ENDED, now);
  }

  private void retire(Ticket<T> ticket, Ticket.State state, long now) {
    ticket.state = state;
    ticket.paused = false;
    deadlines.remove(ticket);
    urgent.addAll(leavePool(ticket));
    if (!division.isUndivided()) {
      review(now);
    }
  }

  private List<Ticket.Work<T>> leavePool(Ticket<T> ticket) {
    List<Ticket.Work<T>> units = withdraw(ticket);
    if (ticket.pool != null) {
      ticket.pool.remove(ticket);
    }
    return units;
  }

  private List<Ticket.Work<T>> withdraw(Ticket<T> ticket) {
    Ticket.Seat<T> seat = ticket.seat;
    if (seat == null || ticket.ready == 0) {
      return List.of();
    }
    List<Ticket.Work<T>> units = seat.lane().queue.withdraw(seat.share());
    seat.lane().ready -= units.size();
    return units;
  }

  /** Something to tell a job, which the caller runs outside its lock; null if there is nothing. */
  public @Nullable Runnable nextChore() {
    return chores.poll();
  }

  /** Whether a free slot would have something to do. */
  public boolean hasWork() {
    return !chores.isEmpty() || !urgent.isEmpty() || division.hasEligibleWork();
  }

  /** When {@link #next} must be called though nothing else happens, or {@link Long#MAX_VALUE}. */
  public long nextEvent() {
    long timeout = deadlines.isEmpty() ? Long.MAX_VALUE : deadlines.first().deadline;
    return division.isUndivided() ? timeout : Math.min(timeout, nextReview());
  }

  private long nextReview() {
    long interval = tickets.isEmpty() ? SECOND : REVIEW;
    return (reviewed / interval + 1) * interval;
  }

  /** Does what has fallen due, and returns the time. */
  private long advance() {
    long now = clock.getAsLong();
    while (!deadlines.isEmpty() && deadlines.first().deadline <= now) {
      chores.add(requireNonNull(deadlines.pollFirst()).events::timedOut);
    }
    if (!division.isUndivided() && now >= nextReview()) {
      for (long end = (reviewed / SECOND + 1) * SECOND; end <= now; end += SECOND) {
        for (ReservationPool<T> reservation : division.reservations()) {
          reservation.endSecond(end);
        }
        for (WarehousePool<T> warehouse : division.warehouses()) {
          warehouse.endSecond(end);
          admit(warehouse, now);
        }
      }
      reviewed = now;
      review(now);
      tickets.forEach(ticket -> updatePause(ticket, now));
    }
    return now;
  }

  /** Admits the queued jobs that there is room for. */
  private void review(long now) {
    division.findStarved();
    division.reservations().forEach(pool -> admit(pool, now));
    division.warehouses().forEach(pool -> admit(pool, now));
  }

  private void admit(Pool<T> pool, long now) {
    for (Ticket<T> next = pool.admitNext(now); next != null; next = pool.admitNext(now)) {
      dequeue(next, now);
    }
  }

  private void dequeue(Ticket<T> ticket, long now) {
    ticket.state = Ticket.State.ADMITTED;
    ticket.admitted = true;
    ticket.dequeued = now;
    chores.add(ticket.events::dequeued);
  }

  private void updatePause(Ticket<T> ticket, long now) {
    boolean paused = ticket.state == Ticket.State.ADMITTED && requireNonNull(ticket.pool).starved;
    if (paused != ticket.paused) {
      ticket.paused = paused;
      chores.add(ticket.events::pauseChanged);
      if (ticket.demand.metadata()) {
        withdraw(ticket).forEach(work -> file(work, now));
      }
    }
  }

  public boolean isStarting(String warehouse) {
    WarehousePool<T> pool = division.warehouse(warehouse);
    return pool != null && pool.isStarting(clock.getAsLong());
  }

  public JobUsage usage(Ticket<T> ticket) {
    return ticket.usage(clock.getAsLong());
  }

  public JobCounts jobs() {
    return Ticket.count(tickets);
  }

  public List<ReservationUsage> reservations() {
    long now = advance();
    return division.reservations().stream().map(pool -> pool.usage(now)).toList();
  }

  public List<WarehouseUsage> warehouses() {
    long now = advance();
    return division.warehouses().stream().map(pool -> pool.usage(now)).toList();
  }
}
