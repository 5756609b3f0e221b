package dev.slotwise.exec.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

final class DisposalTest {
  private final AtomicInteger closed = new AtomicInteger();

  @Test
  void aSlowCloseHoldsUpNobodyUntilTooManyFilesWait() {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<Boolean> disk = new CompletableFuture<>();
    try (Disposal disposal = new Disposal()) {
      try {
        disposal.add(
            () -> {
              begun.complete(true);
              disk.join();
            });
        begun.join();
        for (int i = 0; i < Disposal.MOST_WAITING; i++) {
          disposal.add(closed::incrementAndGet);
        }
        assertThat(closed).hasValue(0);
        disposal.add(closed::incrementAndGet);
        assertThat(closed).hasValue(1);
      } finally {
        disk.complete(true);
      }
    }
    assertThat(closed).hasValue(Disposal.MOST_WAITING + 1);
  }

  @Test
  void filesAreClosedAfterAFailureAndAfterTheEnd() {
    Disposal disposal = new Disposal();
    disposal.add(
        () -> {
          throw new IOException("the disk is gone");
        });
    disposal.add(closed::incrementAndGet);
    disposal.close();
    assertThat(closed).hasValue(1);
    disposal.add(closed::incrementAndGet);
    assertThat(closed).hasValue(2);
  }
}
