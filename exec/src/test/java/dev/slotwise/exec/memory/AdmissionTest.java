package dev.slotwise.exec.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

final class AdmissionTest {
  private final Admission admission = new Admission(1600, 4);
  private final Admission.Holder first = admission.newHolder("a");
  private final Admission.Holder second = admission.newHolder("a");

  @Test
  void aProjectThatCanFillTheSlotsLeavesRoomForAnother() {
    for (int worker = 0; worker < 4; worker++) {
      assertThat(first.request(150).granted()).isDone();
    }
    assertThat(second.request(150).granted()).isNotDone();
    assertThat(admission.newHolder("b").request(400).granted()).isDone();
  }

  @Test
  void aSmallJobPassesTheLongOnesOfItsOwnProject() {
    for (int worker = 0; worker < 4; worker++) {
      assertThat(first.request(200).granted()).isDone();
    }
    assertThat(second.request(60).granted()).isDone();
    assertThat(second.request(60).granted()).isNotDone();
  }

  @Test
  void aTableWaitsOnlyForTheRunningJobsOfItsProjectAndNotForEver() {
    Admission.Claim table = first.tryTable(350);
    Admission.Holder third = admission.newHolder("a");
    assertThat(third.tryTable(200)).isNotNull();
    assertThat(second.tryTable(300)).isNull();
    assertThat(third.awaitTableRoom(100, 10)).as("it holds a table").isNull();
    assertThat(second.awaitTableRoom(500, 10)).as("it would never fit").isNull();
    assertThat(admission.newHolder("b").awaitTableRoom(100, 10)).isNull();

    var timed = second.awaitTableRoom(300, 10);
    admission.tick(9);
    assertThat(timed).isNotDone();
    admission.tick(10);
    assertThat(timed).isDone();

    var released = second.awaitTableRoom(300, 20);
    table.close();
    assertThat(released).isDone();

    var stalled = second.awaitTableRoom(300, 30);
    Admission.Claim worker = third.request(10);
    assertThat(stalled).isNotDone();
    worker.setActive(false);
    assertThat(stalled).isDone();
  }

  @Test
  void aTableWaitsForTheWorkersOfItsProjectWhileTheyRun() {
    Admission.Claim one = first.request(450);
    Admission.Claim two = first.request(450);
    assertThat(second.tryTable(300)).isNull();

    var stalled = second.awaitTableRoom(300, 10);
    one.setActive(false);
    assertThat(stalled).isNotDone();
    two.setActive(false);
    assertThat(stalled).isDone();
    assertThat(second.awaitTableRoom(300, 10)).as("nothing runs").isNull();

    one.setActive(true);
    var released = second.awaitTableRoom(300, 10);
    first.request(10).close();
    assertThat(released).as("that made no room").isNotDone();
    one.close();
    assertThat(released).isDone();
    assertThat(second.tryTable(300)).isNotNull();
  }

  @Test
  void aTableDoesNotWaitForRoomThatAnotherProjectsWorkersHold() {
    assertThat(admission.newHolder("b").request(900).granted()).isDone();
    assertThat(first.request(50).granted()).isDone();
    assertThat(second.tryTable(300)).isNull();
    assertThat(second.awaitTableRoom(300, 10)).isNull();
  }

  @Test
  void aJobWithATableGoesBeforeOneThatHoldsLess() {
    assertThat(second.tryTable(300)).isNotNull();
    assertThat(first.request(110).granted()).isDone();
    Admission.Claim released = first.request(500);
    Admission.Claim newcomer = admission.newHolder("a").request(500);
    Admission.Claim prober = second.request(500);
    released.close();
    assertThat(prober.granted()).isDone();
    assertThat(newcomer.granted()).isNotDone();
  }

  @Test
  void aStreamOfJoinsPassesAnotherJobOnlySoOften() {
    assertThat(second.tryTable(300)).isNotNull();
    assertThat(second.request(110).granted()).isDone();
    Admission.Claim running = second.request(500);
    Admission.Claim passed = first.request(500);
    for (int pass = 0; pass <= 32; pass++) {
      assertThat(passed.granted()).isNotDone();
      Admission.Claim next = second.request(500);
      running.close();
      running = next;
    }
    assertThat(passed.granted()).isDone();
  }

  @Test
  void aTablesShareGoesByProjectFirst() {
    assertThat(admission.newHolder("b").tryTable(350)).isNotNull();
    assertThat(first.tryTable(350)).isNull();
  }

  @Test
  void aPausedJobIsGrantedNothingAndNobodyWaitsForIt() {
    assertThat(first.request(1000).granted()).isDone();
    Admission.Claim next = second.request(500);
    first.setPaused(true);
    assertThat(next.granted()).isDone();
    next.close();
    Admission.Claim own = first.request(10);
    assertThat(own.granted()).isNotDone();
    first.setPaused(false);
    assertThat(own.granted()).isDone();
  }

  @Test
  void aLargeClaimWaitsAndASmallOnePassesIt() {
    Admission.Claim held = first.request(1000);
    Admission.Claim large = second.request(500);
    assertThat(large.granted()).isNotDone();
    assertThat(second.request(50).granted()).isDone();
    held.close();
    assertThat(large.granted()).isDone();
  }

  @Test
  void theJobThatHoldsLeastGoesFirst() {
    assertThat(first.request(500).granted()).isDone();
    Admission.Claim released = first.request(500);
    Admission.Claim more = first.request(500);
    Admission.Claim other = second.request(500);
    released.close();
    assertThat(other.granted()).isDone();
    assertThat(more.granted()).isNotDone();
  }

  @Test
  void nobodyWaitsForAWorkerThatCannotRun() {
    Admission.Claim stalled = first.request(1000);
    Admission.Claim next = second.request(500);
    stalled.setActive(false);
    assertThat(next.granted()).isDone();
  }

  @Test
  void aTableMustFitItsJobsShare() {
    assertThat(first.tryTable(500)).isNull();
    second.close();
    assertThat(first.tryTable(500)).isNotNull();
    assertThat(first.tryTable(500)).isNull();
  }
}
