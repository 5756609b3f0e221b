package dev.slotwise.exec.slot.policy;

import static dev.slotwise.exec.slot.policy.Simulation.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Reservation;
import dev.slotwise.exec.slot.define.Resource.Kind;
import dev.slotwise.exec.slot.policy.Simulation.Job;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.JobUsage;
import dev.slotwise.exec.slot.usage.WarehouseUsage;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/** Random definitions and jobs, checked at every event against rules worked out from the jobs. */
final class SchedulerPropertiesTest {
  private static final int SLOTS = 12;
  private static final int PROJECTS = 7;
  private static final long LONGEST_TURN = 5 * MILLI;

  private final Simulation sim = new Simulation(SLOTS);
  private Random random = new Random(0);

  /** Definitions that do not fit are refused, which leaves those that did. */
  private void defineSomething() {
    String name = "r" + random.nextInt(3);
    String edition = " edition=" + (random.nextInt(4) == 0 ? "STANDARD" : "ENTERPRISE");
    try {
      switch (random.nextInt(8)) {
        case 0 ->
            sim.define(Kind.CAPACITY, "c", "slot_count=" + (1 + random.nextInt(SLOTS)) + edition);
        case 1 ->
            sim.define(
                Kind.WAREHOUSE,
                "w",
                "size=X-Small max_clusters=3 min_clusters=" + (1 + random.nextInt(2)));
        case 2 -> sim.settings(1 + random.nextInt(2), random.nextBoolean());
        case 3 -> sim.drop(Kind.ASSIGNMENT, name + ".p" + random.nextInt(PROJECTS));
        default ->
            sim.reserve(
                name,
                "slot_capacity=%d autoscale_max_slots=%d ignore_idle_slots=%s target_job_concurrency=%d%s"
                    .formatted(
                        random.nextInt(5),
                        2 * random.nextInt(3),
                        random.nextInt(4) == 0,
                        random.nextInt(4),
                        edition),
                "p" + random.nextInt(PROJECTS));
      }
    } catch (QueryException refused) {
      assertThat(refused.state())
          .isIn(SqlState.TOO_FEW_SLOTS, SqlState.ALREADY_EXISTS, SqlState.UNKNOWN_OBJECT);
    }
  }

  private void submit(long nanosEach) {
    boolean inWarehouse =
        !sim.scheduler.definitions().warehouses().isEmpty() && random.nextInt(4) == 0;
    Demand demand =
        new Demand(
            "p" + random.nextInt(PROJECTS),
            inWarehouse ? "w" : null,
            new Affinity(),
            false,
            1e6,
            Duration.ZERO,
            0);
    sim.submit(demand, 1 + random.nextInt(SLOTS), nanosEach).turnLength =
        1 + random.nextLong(MILLI / 2, LONGEST_TURN);
  }

  private void start(RepetitionInfo repetition) {
    random = new Random(repetition.getCurrentRepetition());
    for (int i = 0; i < 12; i++) {
      defineSomething();
    }
  }

  @RepeatedTest(40)
  void noSlotIdlesNoCapIsPassedAndEveryJobEnds(RepetitionInfo repetition) {
    start(repetition);
    for (int round = 0; round < 25; round++) {
      sim.check = () -> {};
      if (random.nextInt(3) == 0) {
        defineSomething();
      }
      if (!sim.jobs.isEmpty() && random.nextInt(4) == 0) {
        Job victim = sim.jobs.get(random.nextInt(sim.jobs.size()));
        victim.cancel();
        sim.run(2 * LONGEST_TURN);
        assertThat(victim.ended).isTrue();
      }
      submit(random.nextLong(1, 60 * MILLI));
      // Turns that began under the old definitions, or on a slot that is wanted back, run out.
      sim.run(LONGEST_TURN);
      sim.check = this::checkRules;
      sim.run(8 * MILLI);
    }
    sim.check = () -> {};
    sim.scheduler.define(Definitions.none(SLOTS));
    sim.run(20 * Simulation.SECOND);
    assertThat(sim.jobs).allMatch(job -> job.ended);
    assertThat(sim.scheduler.jobs()).isEqualTo(new JobCounts(0, 0, 0));
  }

  @RepeatedTest(40)
  void nobodyStarvesWhileItsPoolHasSlots(RepetitionInfo repetition) {
    start(repetition);
    for (int job = 0; job < 10; job++) {
      submit(Simulation.ENDLESS);
    }
    sim.run(200 * MILLI);
    sim.run(500 * MILLI);
    for (Job job : sim.jobs) {
      JobUsage usage = job.usage();
      assertThat(job.used == 0).as(usage.toString()).isEqualTo(usage.queued() || usage.paused());
      assertThat(usage.paused() && usage.warehouse() != null).isFalse();
    }
  }

  private void checkRules() {
    Definitions definitions = sim.scheduler.definitions();
    List<JobUsage> jobs = sim.jobs.stream().filter(job -> !job.ended).map(Job::usage).toList();
    boolean idle = sim.busySlots() < SLOTS;
    // A lender's slots come back as the turns on them end.
    boolean returned = sim.nanosSinceAJobStarted() >= LONGEST_TURN;
    assertThat(idle && ready(jobs, job -> job.reservation() == null && job.warehouse() == null))
        .isFalse();
    for (Reservation reservation : definitions.reservations()) {
      Predicate<JobUsage> own = job -> reservation.name().equals(job.reservation());
      int provisioned = reservation.slotCapacity() + reservation.autoscaleMaxSlots();
      int others = definitions.slotsOf(reservation.edition()) - reservation.slotCapacity();
      assertThat(running(jobs, own))
          .isLessThanOrEqualTo(provisioned + (reservation.ignoreIdleSlots() ? 0 : others));
      List<Reservation> edition =
          definitions.reservations().stream()
              .filter(each -> each.edition() == reservation.edition())
              .toList();
      int editionRunning =
          running(
              jobs,
              job -> edition.stream().anyMatch(each -> each.name().equals(job.reservation())));
      int editionSlots = definitions.slotsOf(reservation.edition());
      int scaled = edition.stream().mapToInt(Reservation::autoscaleMaxSlots).sum();
      assertThat(editionRunning).isLessThanOrEqualTo(returned ? editionSlots + scaled : SLOTS);
      if (ready(jobs, own)) {
        assertThat(running(jobs, own))
            .isGreaterThanOrEqualTo(idle ? provisioned : returned ? reservation.slotCapacity() : 0);
        assertThat(idle && !reservation.ignoreIdleSlots() && editionRunning < editionSlots)
            .isFalse();
      }
      assertThat(
              sim.reservation(reservation.name()).autoscaledSlots() % definitions.autoscaleStep())
          .isZero();
    }
    for (WarehouseUsage warehouse : sim.scheduler.warehouses()) {
      int running = running(jobs, job -> job.warehouse() != null);
      assertThat(running).isLessThanOrEqualTo(2 * warehouse.clusters());
      for (int number = 1; number <= 3; number++) {
        int cluster = number;
        Predicate<JobUsage> own = job -> job.warehouse() != null && job.cluster() == cluster;
        assertThat(running(jobs, own)).isLessThanOrEqualTo(2);
        assertThat(jobs.stream().filter(own).count()).isLessThanOrEqualTo(10);
        assertThat(
                idle
                    && ready(jobs, own)
                    && running(jobs, own) < 2
                    && running < 2 * warehouse.clusters())
            .isFalse();
      }
    }
  }

  private static int running(List<JobUsage> jobs, Predicate<JobUsage> which) {
    return jobs.stream().filter(which).mapToInt(JobUsage::runningUnits).sum();
  }

  private static boolean ready(List<JobUsage> jobs, Predicate<JobUsage> which) {
    return jobs.stream().anyMatch(which.and(job -> job.readyUnits() > 0));
  }
}
