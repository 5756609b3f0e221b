package dev.slotwise.exec.slot.policy;

import dev.slotwise.exec.slot.define.Reservation;
import dev.slotwise.exec.slot.usage.ReservationUsage;
import dev.slotwise.exec.slot.usage.SlotTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reservation's jobs, its autoscaling and the account of its slot time. */
final class ReservationPool<T> extends Pool<T> {
  private static final long SCALE_DOWN_WINDOW = 60 * Scheduler.SECOND;
  private static final int TIMELINE_SECONDS = 3600;

  private final Lane<T> lane = new Lane<>(0);
  private final JobQueue<T> queue = new JobQueue<>();
  private final Deque<ReservationUsage.Second> timeline = new ArrayDeque<>();
  private Reservation definition;
  private int step = 1;
  private int scaled;
  private long scaledUpAt;
  private SlotTime earlier = SlotTime.ZERO;
  private SlotTime thisSecond = SlotTime.ZERO;
  private long accountedUntil;

  ReservationPool(Reservation definition, long now) {
    this.definition = definition;
    this.accountedUntil = now;
  }

  Reservation definition() {
    return definition;
  }

  String name() {
    return definition.name();
  }

  void redefine(Reservation changed, int autoscaleStep, long now) {
    account(now);
    definition = changed;
    step = autoscaleStep;
    scaled = inSteps(scaled);
  }

  @Override
  int baseline() {
    return definition.slotCapacity();
  }

  @Override
  int headroom() {
    return definition.autoscaleMaxSlots();
  }

  @Override
  int demand() {
    return lane.ready + lane.running;
  }

  @Override
  @Nullable Lane<T> readyLane() {
    return lane.ready > 0 ? lane : null;
  }

  int waitingProjects() {
    return lane.queue.waitingProjects();
  }

  @Override
  void offer(Ticket<T> ticket, long now) {
    // Room goes to the queue as soon as it appears, so where there is room nobody is waiting.
    if (ticket.demand.metadata() || hasRoom()) {
      adopt(ticket, now);
    } else {
      queue.add(ticket);
    }
  }

  @Override
  void adopt(Ticket<T> ticket, long now) {
    seat(ticket, lane, ticket.demand.metadata() ? 0 : 1);
  }

  @Override
  @Nullable Ticket<T> admitNext(long now) {
    Ticket<T> next = hasRoom() ? queue.first(lane.queue::jobsOf) : null;
    if (next != null) {
      queue.remove(next);
      adopt(next, now);
    }
    return next;
  }

  private boolean hasRoom() {
    int most = definition.targetJobConcurrency();
    return !starved && (most == 0 || lane.places < most);
  }

  @Override
  void checkQueue(String project) {
    checkQueue(queue.size(project), definition.maxQueuedJobs(), project, definition);
  }

  @Override
  void remove(Ticket<T> ticket) {
    queue.remove(ticket);
    super.remove(ticket);
  }

  @Override
  void count(Source source, int change, long now) {
    account(now);
    super.count(source, change, now);
    if (change > 0 && inSteps(onAutoscaled) > scaled) {
      scaled = inSteps(onAutoscaled);
      scaledUpAt = now;
    }
  }

  /** Closes the second that ends now, and scales down if the window has passed. */
  void endSecond(long now) {
    account(now);
    timeline.add(new ReservationUsage.Second(now / Scheduler.SECOND - 1, thisSecond));
    if (timeline.size() >= TIMELINE_SECONDS) {
      timeline.remove();
    }
    earlier = earlier.plus(thisSecond);
    thisSecond = SlotTime.ZERO;
    if (now - scaledUpAt > SCALE_DOWN_WINDOW) {
      int needed = Math.max(onAutoscaled, demand() - baseline() - onBorrowed);
      scaled = Math.min(scaled, inSteps(needed));
    }
  }

  private int inSteps(int slots) {
    return Math.min(headroom(), (slots + step - 1) / step * step);
  }

  private void account(long now) {
    double nanos = (double) (now - accountedUntil);
    if (nanos > 0) {
      accountedUntil = now;
      thisSecond =
          thisSecond.plus(
              new SlotTime(
                  onBaseline * nanos,
                  onBorrowed * nanos,
                  onAutoscaled * nanos,
                  baseline() * nanos,
                  scaled * nanos));
    }
  }

  ReservationUsage usage(long now) {
    account(now);
    List<ReservationUsage.Second> seconds = new ArrayList<>(timeline);
    seconds.add(new ReservationUsage.Second(now / Scheduler.SECOND, thisSecond));
    return new ReservationUsage(
        definition,
        scaled,
        Ticket.count(tickets),
        earlier.plus(thisSecond),
        Collections.unmodifiableList(seconds));
  }
}
