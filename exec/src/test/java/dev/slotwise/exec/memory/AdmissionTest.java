package dev.slotwise.exec.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

final class AdmissionTest {
  private final Admission admission = new Admission(1600);
  private final Admission.Holder first = admission.newHolder();
  private final Admission.Holder second = admission.newHolder();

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
