package dev.slotwise.exec.slot.policy;

import static dev.slotwise.exec.slot.policy.Simulation.ENDLESS;
import static dev.slotwise.exec.slot.policy.Simulation.MILLI;
import static dev.slotwise.exec.slot.policy.Simulation.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slotwise.exec.slot.define.Resource.Kind;
import dev.slotwise.exec.slot.policy.Simulation.Job;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.ReservationUsage;
import dev.slotwise.exec.slot.usage.SlotTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** BigQuery's worked examples, with its numbers, and the rules around them. */
final class ReservationTest {
  /** More than any reservation here has, so that only the policy holds them back. */
  private final Simulation sim = new Simulation(3000);

  private static void assertShares(List<Double> actual, double... expected) {
    assertThat(actual.stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(expected, within(Arrays.stream(expected).sum() / 200));
  }

  @Test
  void twoThousandUnitsQueueForAThousandSlots() {
    sim.reserve("r", "slot_capacity=1000", "a");
    sim.turn = 10 * SECOND;
    long[] nanos = new long[2000];
    Arrays.setAll(nanos, unit -> (unit < 100 ? 1 : unit < 600 ? 2 : 5) * SECOND);
    Job job = sim.submit(Demand.of("a"), nanos);
    for (int queued : new int[] {1000, 900, 400}) {
      sim.run(queued == 1000 ? 0 : SECOND);
      assertThat(job.slots()).isEqualTo(1000);
      assertThat(job.usage().readyUnits()).isEqualTo(queued);
    }
  }

  @ParameterizedTest
  @CsvSource({"2000, 500, 500", "100, 100, 900"})
  void oneQueryBesideTwenty(int wanted, int one, int twenty) {
    sim.reserve("r", "slot_capacity=1000", "a", "b");
    List<Job> many = sim.submitMany(20, () -> sim.submit("b", 200));
    sim.run(50 * MILLI);
    assertShares(sim.shares(List.of(sim.submit("a", wanted)), many), one, twenty);
    assertShares(
        sim.shares(many.subList(0, 1), many.subList(1, 20)), twenty / 20.0, twenty * 19 / 20.0);
  }

  @Test
  void tenProjectsGetAHundredEachHoweverManyQueriesTheyRun() {
    List<List<Job>> projects = new ArrayList<>();
    for (int number = 1; number <= 10; number++) {
      String project = "p" + number;
      sim.reserve("r", "slot_capacity=1000", project);
      projects.add(sim.submitMany(number, () -> sim.submit(project, 300)));
    }
    sim.run(20 * MILLI);
    for (List<Job> jobs : projects) {
      assertThat(jobs.stream().mapToInt(Job::slots).sum()).isEqualTo(100);
    }
  }

  @Test
  void sixHundredFallToAHundredWhenTheLenderReturns() {
    sim.reserve("reservation_a", "slot_capacity=500", "a");
    sim.reserve("reservation_b", "slot_capacity=100", "b");
    Job borrower = sim.submit("b", 1000);
    sim.run(10 * MILLI);
    assertThat(borrower.slots()).isEqualTo(600);
    Job lender = sim.submit("a", 500);
    sim.run(Scheduler.QUANTUM);
    assertThat(List.of(lender.slots(), borrower.slots())).containsExactly(500, 100);
    assertShares(sim.shares(List.of(borrower), List.of(sim.submit("b", 1000))), 50, 50);
  }

  @Test
  void aReservationOfNoSlotsPausesUntilSlotsAreIdleOrItTimesOut() {
    sim.turn = 10 * MILLI;
    sim.reserve("reservation_a", "slot_capacity=500", "a");
    sim.reserve("reservation_b", "slot_capacity=0", "b");
    Job patient = sim.submit("b", 600);
    Job hurried =
        sim.submit(
            new Demand("b", null, new Affinity(), false, 0, Duration.ofSeconds(1), 0),
            600,
            ENDLESS);
    sim.run(100 * MILLI);
    assertThat(sim.busySlots()).isEqualTo(500);
    sim.submit(Demand.of("a"), 500, 2 * SECOND);
    sim.run(100 * MILLI);
    Job late = sim.submit("b", 600);
    sim.run(799 * MILLI);
    assertThat(patient.used).isZero();
    assertThat(patient.toldPaused).isTrue();
    assertThat(sim.reservation("reservation_b").jobs()).isEqualTo(new JobCounts(0, 1, 2));
    assertThat(hurried.cancelled).isFalse();
    sim.run(2 * MILLI);
    assertThat(hurried.ended).isTrue();
    sim.runUntil(2.2);
    assertThat(patient.toldPaused).isFalse();
    assertShares(sim.shares(List.of(patient), List.of(late)), 250, 250);
  }

  @Test
  void ignoringIdleSlotsStillLendsThemAndEditionsDoNot() {
    sim.reserve("modest", "slot_capacity=30 ignore_idle_slots=true", "modest");
    sim.reserve("eager", "slot_capacity=20", "eager");
    sim.reserve("other", "slot_capacity=7 edition=STANDARD", "other");
    Job modest = sim.submit("modest", 100);
    assertShares(sim.shares(List.of(modest), List.of(sim.submit("other", 100))), 30, 7);
    modest.cancel();
    assertShares(sim.shares(List.of(sim.submit("eager", 100))), 50);
  }

  @ParameterizedTest
  @CsvSource({"false, ENTERPRISE, 30, 90", "true, ENTERPRISE, 60, 60", "true, STANDARD, 30, 90"})
  void idleSlotsGoEquallyToProjectsOrToReservations(
      boolean fairness, String edition, int one, int three) {
    sim.settings(1, fairness);
    sim.define(Kind.CAPACITY, "c", "slot_count=120 edition=" + edition);
    sim.reserve("one", "edition=" + edition, "a");
    sim.reserve("three", "edition=" + edition, "b", "c", "d");
    List<Job> others = List.of(sim.submit("b", 200), sim.submit("c", 200), sim.submit("d", 200));
    assertShares(sim.shares(List.of(sim.submit("a", 200)), others), one, three);
  }

  @Test
  void theScaleDownWindowAtNoon() {
    sim.settings(50, false);
    sim.turn = SECOND / 2;
    sim.reserve("r", "autoscale_max_slots=1000", "a");
    sim.submit(Demand.of("a"), 100, SECOND);
    for (double second = 0; second <= 60.5; second += 0.5) {
      sim.runUntil(second);
      assertThat(sim.reservation("r").autoscaledSlots()).isEqualTo(100);
    }
    sim.submit(Demand.of("a"), 50, SECOND);
    sim.runUntil(61);
    assertThat(sim.reservation("r").autoscaledSlots()).isEqualTo(50);
    sim.runUntil(62);
    ReservationUsage usage = sim.reservation("r");
    assertThat(usage.autoscaledSlots()).isZero();
    assertThat(usage.total()).isEqualTo(new SlotTime(0, 0, 150e9, 0, (61 * 100 + 50) * 1e9));
    assertThat(usage.timeline().get(61))
        .isEqualTo(
            new ReservationUsage.Second(
                Simulation.NOON.getEpochSecond() + 61, new SlotTime(0, 0, 25e9, 0, 50e9)));
  }

  @Test
  void aNewPeakStartsANewWindow() {
    sim.settings(50, false);
    sim.turn = SECOND;
    sim.reserve("r", "autoscale_max_slots=1000", "a");
    sim.submit(Demand.of("a"), 100, SECOND);
    sim.runUntil(30);
    sim.submit(Demand.of("a"), 200, SECOND);
    sim.runUntil(70);
    sim.submit(Demand.of("a"), 200, SECOND);
    sim.runUntil(90);
    assertThat(sim.reservation("r").autoscaledSlots()).isEqualTo(200);
    sim.runUntil(91);
    assertThat(sim.reservation("r").autoscaledSlots()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"100, 0", "101, 50", "550, 450", "551, 500", "2000, 600"})
  void scalingIsAtOnceInStepsOfFiftyUpToTheMaximum(int units, int scaled) {
    sim.settings(50, false);
    sim.reserve("r", "slot_capacity=100 autoscale_max_slots=600", "a");
    sim.submit("a", units);
    sim.run(0);
    assertThat(sim.reservation("r").autoscaledSlots()).isEqualTo(scaled);
  }

  private void etlAndDashboard() {
    sim.settings(50, false);
    sim.reserve("etl", "slot_capacity=700 autoscale_max_slots=600", "etl");
    sim.reserve("dashboard", "slot_capacity=300 autoscale_max_slots=800", "dashboard");
  }

  @ParameterizedTest
  @CsvSource({"etl, 0, 1600", "dashboard, 0, 1800", "etl, 1000, 1600", "etl, 800, 1600"})
  void theMostThatOneReservationCanUse(String project, int committed, int slots) {
    etlAndDashboard();
    if (committed > 0) {
      sim.define(Kind.CAPACITY, "annual", "slot_count=" + committed);
    }
    Job job = sim.submit(project, 3000);
    sim.run(10 * MILLI);
    assertThat(job.slots()).isEqualTo(slots);
  }

  @Test
  void bothBusyHaveThirteenAndElevenHundredAndAutoscaledSlotsAreNotLent() {
    etlAndDashboard();
    Job etl = sim.submit("etl", 3000);
    Job dashboard = sim.submit("dashboard", 3000);
    sim.run(10 * MILLI);
    assertThat(List.of(etl.slots(), dashboard.slots())).containsExactly(1300, 1100);
    dashboard.cancel();
    sim.run(10 * MILLI);
    assertThat(sim.reservation("dashboard").autoscaledSlots()).isEqualTo(800);
    assertThat(etl.slots()).isEqualTo(1600);
  }

  @Test
  void baselineThenIdleThenAutoscaled() {
    etlAndDashboard();
    sim.turn = SECOND;
    sim.submit(Demand.of("etl"), 900, SECOND);
    sim.run(SECOND);
    assertThat(sim.reservation("etl").total()).isEqualTo(new SlotTime(700e9, 200e9, 0, 700e9, 0));
    sim.submit(Demand.of("etl"), 1020, SECOND);
    sim.run(SECOND);
    assertThat(sim.reservation("etl").timeline().get(1).time())
        .isEqualTo(new SlotTime(700e9, 300e9, 20e9, 700e9, 50e9));
  }

  @Test
  void aCommitmentBeyondTheBaselinesMakesTwentyOneHundred() {
    sim.settings(50, false);
    sim.define(Kind.CAPACITY, "annual", "slot_count=1600");
    sim.reserve("etl", "slot_capacity=1000 autoscale_max_slots=500", "etl");
    Job job = sim.submit("etl", 3000);
    sim.run(10 * MILLI);
    assertThat(job.slots()).isEqualTo(2100);
  }

  @Test
  void unassignedProjectsShareTheRestAndChangesMoveRunningJobs() {
    Simulation small = new Simulation(12);
    List<Job> a = List.of(small.submit("a", 20));
    List<Job> b = List.of(small.submit("b", 20));
    List<Job> c = List.of(small.submit("c", 20));
    assertShares(small.shares(a, b, c), 4, 4, 4);
    small.reserve("r", "slot_capacity=8", "a");
    assertShares(small.shares(a, b, c), 8, 2, 2);
    small.reserve("r", "slot_capacity=2");
    assertShares(small.shares(a, b, c), 2, 5, 5);
    small.drop(Kind.ASSIGNMENT, "r.a");
    assertShares(small.shares(a, b, c), 4, 4, 4);
  }

  @Test
  void aBorrowerThatOverrunsOwesTheTime() {
    sim.define(Kind.CAPACITY, "c", "slot_count=2");
    sim.reserve("slow", "", "slow");
    sim.reserve("quick", "", "quick");
    Job slow = sim.submit("slow", 2);
    slow.turnLength = 10 * sim.turn;
    Job quick = sim.submit("quick", 2);
    sim.run(10 * SECOND);
    assertThat((double) slow.used / quick.used).isCloseTo(1, within(0.02));
    assertThat(quick.usage().slotNanos()).isEqualTo(quick.used);
  }

  @Test
  void theQueueIsBoundedAndServesTheProjectWithFewestJobs() {
    sim.reserve("r", "slot_capacity=4 target_job_concurrency=2 max_queued_jobs=2", "a", "b");
    List<Job> a = sim.submitMany(4, () -> sim.submit("a", 4));
    assertThatThrownBy(() -> sim.submit("a", 4))
        .hasMessageContaining("has 2 queued there, with max_queued_jobs=2");
    Job b = sim.submit("b", 4);
    sim.run(SECOND);
    a.get(3).cancel();
    a.get(0).cancel();
    sim.run(10 * MILLI);
    assertThat(a.get(3).ended).isTrue();
    assertThat(a.get(3).usage().admittedMillis()).isZero();
    assertThat(a.get(2).usage().queued()).isTrue();
    assertThat(b.usage().queuedNanos()).isEqualTo(SECOND);
    assertThat(b.usage().admittedMillis()).isEqualTo(Simulation.NOON.toEpochMilli() + 1000);
    sim.reserve("r", "slot_capacity=4 target_job_concurrency=3");
    assertThat(a.get(2).usage().queued()).isFalse();
  }

  @Test
  void aMetadataQueryRunsWhenEverySlotIsTaken() {
    Simulation small = new Simulation(2);
    small.reserve("r", "slot_capacity=2", "a");
    small.submit("a", 2);
    Job plain = small.submit(Demand.of("admin"), 1, MILLI);
    Job look =
        small.submit(
            new Demand("admin", null, new Affinity(), true, 0, Duration.ZERO, 0), 1, 20 * MILLI);
    small.run(100 * MILLI);
    assertThat(List.of(plain.ended, look.ended)).containsExactly(false, true);
  }

  @Test
  void theTimelineKeepsAnHour() {
    sim.reserve("r", "slot_capacity=4");
    sim.run(5000 * SECOND);
    assertThat(sim.reservation("r").timeline()).hasSize(3600);
    assertThat(sim.reservation("r").total().baselineHeld()).isEqualTo(20_000e9);
  }
}
