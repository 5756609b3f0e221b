package dev.slotwise.bench.crash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.Slotwise;
import dev.slotwise.bench.harness.FreshJvm;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashTest {
  @TempDir Path folder;

  @Test
  void aKilledWriterLosesNoCommitAndLeavesNoneInPart() throws Exception {
    CrashRun run = new CrashRun(folder, 1);
    for (int kill = 0; kill < 3; kill++) {
      assertThat(run.killOne()).isNull();
    }
    assertThat(run.committed()).isPositive();
  }

  @Test
  void aRefusedEngineOfThisProcessDoesNotLetAnotherProcessIn() throws Exception {
    try (Slotwise db = Ledger.open(folder)) {
      assertThatThrownBy(() -> Ledger.open(folder)).hasMessageContaining("another engine");
      List<String> command = FreshJvm.command(Victim.class, "-XX:TieredStopAtLevel=1");
      command.addAll(List.of(folder.toString(), "1"));
      Process other = new ProcessBuilder(command).redirectErrorStream(true).start();
      assertThat(new String(other.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .contains("in use by another process", folder.toString());
      assertThat(other.waitFor()).isNotZero();
      assertThat(db.session().execute("CREATE TABLE t AS SELECT 1 AS n")).isEqualTo(1);
    }
  }
}
