package dev.slotwise.exec.slot.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.slot.usage.ReservationUsage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The real scheduler, with slots that only count and a clock that jumps from event to event. */
final class Simulation {
  static final long MILLI = 1_000_000;
  static final long SECOND = Scheduler.SECOND;
  static final long MINUTE = 60 * SECOND;
  static final long ENDLESS = Long.MAX_VALUE;
  static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

  final Scheduler<Work> scheduler;
  final List<Job> jobs = new ArrayList<>();

  /** How long a unit keeps its slot. Long turns make long stories quick. */
  long turn = Scheduler.QUANTUM;

  /** Called whenever all slots that can be filled are. */
  Runnable check = () -> {};

  private final PriorityQueue<Running> running =
      new PriorityQueue<>(Comparator.comparingLong(Running::end));
  private long now = NOON.getEpochSecond() * SECOND;

  private long lastStart;

  private record Running(Scheduler.Turn<Work> turn, long start, long end) {}

  /** A unit, and the slot time that it still needs. */
  static final class Work {
    final Job job;
    long left;

    Work(Job job, long left) {
      this.job = job;
      this.left = left;
    }
  }

  /** One stage of equal units. */
  final class Job implements JobEvents {
    final Ticket<Work> ticket;
    final List<Work> units = new ArrayList<>();
    long turnLength = turn;
    int unfinished;
    long used;
    boolean cancelled;
    boolean ended;
    boolean toldPaused;

    private Job(Demand demand, long[] nanos) {
      ticket = new Ticket<>(demand, this);
      Arrays.stream(nanos).forEach(each -> units.add(new Work(this, each)));
      unfinished = nanos.length;
    }

    @Override
    public void dequeued() {
      lastStart = now;
      units.forEach(unit -> scheduler.ready(ticket, unit));
    }

    @Override
    public void timedOut() {
      cancel();
    }

    @Override
    public void pauseChanged() {
      toldPaused = ticket.isPaused();
    }

    void cancel() {
      cancelled = true;
      scheduler.abort(ticket);
    }

    JobUsage usage() {
      return scheduler.usage(ticket);
    }

    int slots() {
      return usage().runningUnits();
    }
  }

  Simulation(int slots) {
    scheduler = new Scheduler<>(slots, () -> now);
  }

  /** Options are written {@code a=1 b=2}. */
  void define(Resource.Kind kind, String name, String options) {
    Map<String, String> given = new HashMap<>();
    options
        .lines()
        .flatMap(line -> Arrays.stream(line.split(" ")))
        .map(each -> each.split("=", 2))
        .forEach(pair -> given.put(pair[0], pair[1]));
    scheduler.define(scheduler.definitions().replace(kind, name, given));
  }

  /** A reservation, with each of the projects assigned to it. */
  void reserve(String name, String options, String... projects) {
    define(Resource.Kind.RESERVATION, name, options);
    for (String project : projects) {
      define(Resource.Kind.ASSIGNMENT, name + "." + project, "assignee=projects/" + project);
    }
  }

  void drop(Resource.Kind kind, String name) {
    scheduler.define(scheduler.definitions().drop(kind, name));
  }

  void settings(int autoscaleStep, boolean reservationBasedFairness) {
    scheduler.define(scheduler.definitions().withSettings(autoscaleStep, reservationBasedFairness));
  }

  Job submit(String project, int units) {
    return submit(Demand.of(project), units, ENDLESS);
  }

  Job submit(Demand demand, int units, long nanosEach) {
    long[] nanos = new long[units];
    Arrays.fill(nanos, nanosEach);
    return submit(demand, nanos);
  }

  Job submit(Demand demand, long[] nanos) {
    Job job = new Job(demand, nanos);
    if (scheduler.submit(job.ticket)) {
      job.dequeued();
    }
    jobs.add(job);
    return job;
  }

  List<Job> submitMany(int count, Supplier<Job> one) {
    return Stream.generate(one).limit(count).toList();
  }

  /** Moves the clock on. Each job's {@code used} then holds the turns that ended meanwhile. */
  void run(long nanos) {
    jobs.forEach(job -> job.used = 0);
    long end = now + nanos;
    fill();
    while (now < end) {
      long next = running.isEmpty() ? end : Math.min(end, running.element().end);
      now = Math.max(now, Math.min(next, scheduler.nextEvent()));
      while (!running.isEmpty() && running.element().end <= now) {
        finish(running.remove());
        dispatch();
      }
      fill();
    }
  }

  /** Runs until this many seconds after noon. */
  void runUntil(double seconds) {
    run(NOON.getEpochSecond() * SECOND + (long) (seconds * SECOND) - now);
  }

  /** The mean slots that each group has over the next hundred turns, once things have settled. */
  @SafeVarargs
  final List<Double> shares(List<Job>... groups) {
    run(20 * turn);
    run(100 * turn);
    List<Double> shares = new ArrayList<>();
    for (List<Job> group : groups) {
      shares.add(group.stream().mapToLong(job -> job.used).sum() / (100.0 * turn));
    }
    return shares;
  }

  long nanosSinceAJobStarted() {
    return now - lastStart;
  }

  int busySlots() {
    return running.size();
  }

  ReservationUsage reservation(String name) {
    return scheduler.reservations().stream()
        .filter(each -> each.definition().name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private void fill() {
    dispatch();
    assertThat(busySlots()).isLessThanOrEqualTo(scheduler.definitions().slots());
    check.run();
  }

  private void dispatch() {
    while (true) {
      Scheduler.Turn<Work> next = scheduler.next();
      if (next != null) {
        Work work = next.unit();
        running.add(
            new Running(
                next,
                now,
                now + (work.job.cancelled ? 0 : Math.min(work.left, work.job.turnLength))));
        continue;
      }
      Runnable chore = scheduler.nextChore();
      if (chore == null) {
        return;
      }
      chore.run();
    }
  }

  private void finish(Running done) {
    Work work = done.turn.unit();
    Job job = work.job;
    work.left -= done.end - done.start;
    job.used += done.end - done.start;
    boolean again = work.left > 0 && !job.cancelled;
    scheduler.finish(done.turn, again);
    if (!again && --job.unfinished == 0) {
      job.ended = true;
      scheduler.end(job.ticket);
    }
  }
}
