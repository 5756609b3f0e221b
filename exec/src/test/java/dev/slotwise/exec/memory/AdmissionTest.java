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
