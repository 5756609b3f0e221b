package dev.slotwise.exec.slot.policy;

import static dev.slotwise.exec.slot.policy.Simulation.ENDLESS;
import static dev.slotwise.exec.slot.policy.Simulation.MINUTE;
import static dev.slotwise.exec.slot.policy.Simulation.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.slot.define.Resource.Kind;
import dev.slotwise.exec.slot.policy.Simulation.Job;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.WarehouseUsage;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of a Databricks SQL warehouse, with its numbers. */
final class WarehouseTest {
  /** What a warehouse assumes a slot does in a second, until it has measured jobs. */
  private static final double ROWS_A_SECOND = 1e8;

  private final Simulation sim = new Simulation(256);

  WarehouseTest() {
    sim.turn = SECOND;
  }

  private void warehouse(String options) {
    sim.define(Kind.WAREHOUSE, "w", options);
  }

  private WarehouseUsage usage() {
    return sim.scheduler.warehouses().get(0);
  }

  private static Demand demand(Affinity session, boolean metadata, double seconds) {
    return new Demand("p", "w", session, metadata, seconds * ROWS_A_SECOND, Duration.ZERO, 0);
  }

  /** A query of one unit, whose estimate is right. */
  private Job query(double seconds) {
    return sim.submit(demand(new Affinity(), false, seconds), 1, (long) (seconds * SECOND));
  }

  /** A query that is admitted and then waits for its reader, and so is no work. */
  private Job stalled(Affinity session) {
    return sim.submit(demand(session, false, 0), 0, 0);
  }

  private List<Job> stalled(int count) {
    return sim.submitMany(count, () -> stalled(new Affinity()));
  }

  private void end(List<Job> jobs) {
    jobs.forEach(job -> sim.scheduler.end(job.ticket));
  }

  @ParameterizedTest
  @CsvSource({
    "2X-Small, 1",
    "X-Small, 2",
    "Small, 4",
    "Medium, 8",
    "Large, 16",
    "X-Large, 32",
    "2X-Large, 64",
    "3X-Large, 128",
    "4X-Large, 256"
  })
  void aQueryHasItsClustersSlots(String size, int slots) {
    warehouse("size=" + size);
    Job job = sim.submit(demand(new Affinity(), false, 1), 300, ENDLESS);
    sim.run(SECOND);
    assertThat(job.slots()).isEqualTo(slots);
  }

  @ParameterizedTest
  @CsvSource({"1, 10", "60, 10", "61, 5", "170, 3", "100000, 2"})
  void aClusterTakesTenQueriesOrFewerCostlyOnes(double seconds, int admitted) {
    warehouse("");
    sim.submitMany(12, () -> query(seconds));
    assertThat(usage().jobs()).isEqualTo(new JobCounts(admitted, 12 - admitted, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "1.9, 0",
    "2, 1",
    "5.9, 1",
    "6, 2",
    "11.9, 2",
    "12, 3",
    "22, 3",
    "36.9, 3",
    "37, 4",
    "52, 5",
    "5000, 19"
  })
  void theUpscalingTable(double minutes, int added) {
    warehouse("max_clusters=20");
    // One second of the work is done by the time that the warehouse looks.
    sim.submitMany(16, () -> query((minutes * 60 + 1.001) / 16));
    sim.run(SECOND);
    assertThat(usage().clusters()).isEqualTo(1 + added);
    sim.run(MINUTE);
    assertThat(usage().clusters()).isEqualTo(1 + added);
  }

  @Test
  void aSteadyStreamCountsTowardTheLoadThoughNothingQueues() {
    warehouse("max_clusters=4");
    for (int second = 0; second < 125; second++) {
      assertThat(second >= 100 || usage().clusters() == 1).isTrue();
      query(1.1);
      sim.run(SECOND);
    }
    assertThat(usage().clusters()).isEqualTo(2);
  }

  @Test
  void estimatesFollowWhatWasMeasured() {
    warehouse("");
    sim.submit(demand(new Affinity(), false, 10), 1, 100 * SECOND);
    sim.run(5 * MINUTE);
    query(10);
    assertThat(usage().expectedLoadSeconds()).isBetween(90.0, 100.0);
  }

  @Test
  void aQueryThatWaitsFiveMinutesGetsACluster() {
    warehouse("max_clusters=4");
    Job last = stalled(11).get(10);
    sim.run(5 * MINUTE - SECOND);
    assertThat(last.usage().queued()).isTrue();
    sim.run(SECOND);
    assertThat(last.usage().cluster()).isEqualTo(2);
    sim.run(MINUTE);
    assertThat(usage().clusters()).isEqualTo(2);
  }

  @Test
  void aPeakOfTwentyFiveQueriesKeepsThreeClusters() {
    warehouse("min_clusters=6 max_clusters=6");
    warehouse("max_clusters=6");
    sim.run(10 * MINUTE);
    List<Job> peak = stalled(25);
    sim.run(MINUTE);
    end(peak);
    sim.run(4 * MINUTE - SECOND);
    assertThat(usage().clusters()).isEqualTo(6);
    sim.run(SECOND);
    assertThat(usage().clusters()).isEqualTo(3);
    sim.run(11 * MINUTE - SECOND);
    assertThat(usage().clusters()).isEqualTo(3);
    sim.run(SECOND);
    assertThat(usage().clusters()).isEqualTo(1);
  }

  @Test
  void aSessionReturnsToItsClusterWhileThatHasRoom() {
    warehouse("min_clusters=2 max_clusters=2");
    Affinity session = new Affinity();
    for (int query = 0; query < 9; query++) {
      assertThat(stalled(session).usage().cluster()).isEqualTo(1);
    }
    assertThat(stalled(new Affinity()).usage().cluster()).isEqualTo(2);
    Job tenth = stalled(session);
    assertThat(tenth.usage().cluster()).isEqualTo(1);
    assertThat(stalled(session).usage().cluster()).isEqualTo(2);
    end(List.of(tenth));
    assertThat(stalled(session).usage().cluster()).isEqualTo(2);
  }

  @Test
  void metadataSkipsTheQueueUnlessTheWarehouseIsStarting() {
    warehouse("start_seconds=30");
    stalled(11);
    Job early = sim.submit(demand(new Affinity(), true, 0), 1, SECOND);
    sim.run(29 * SECOND);
    assertThat(usage().state()).isEqualTo(WarehouseUsage.State.STARTING);
    assertThat(usage().jobs()).isEqualTo(new JobCounts(0, 12, 0));
    sim.run(2 * SECOND);
    assertThat(early.ended).isTrue();
    assertThat(usage().jobs().queued()).isEqualTo(1);
    assertThat(sim.submit(demand(new Affinity(), true, 0), 1, SECOND).usage().queued()).isFalse();
  }

  @Test
  void retiredClustersFinishTheirQueriesAndADropLosesNone() {
    warehouse("min_clusters=2 max_clusters=2");
    List<Job> two = sim.submitMany(2, () -> query(10));
    sim.run(SECOND);
    assertThat(sim.busySlots()).isEqualTo(2);
    warehouse("");
    sim.run(2 * SECOND);
    assertThat(sim.busySlots()).isEqualTo(1);
    sim.run(20 * SECOND);
    assertThat(two).allMatch(job -> job.ended);
    List<Job> many = sim.submitMany(15, () -> query(10));
    sim.drop(Kind.WAREHOUSE, "w");
    sim.run(10 * SECOND);
    assertThat(many).allMatch(job -> job.ended && job.usage().warehouse() == null);
  }
}
