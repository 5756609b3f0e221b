package dev.slotwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the script in the project's root, over the jar that this build has just made. */
class LauncherIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  @TempDir Path folder;

  private Process start(Path directory, String shellCommand) throws IOException {
    ProcessBuilder child =
        new ProcessBuilder("sh", "-c", shellCommand, ROOT.resolve("slotwise").toString())
            .directory(directory.toFile())
            .redirectError(folder.resolve("err").toFile());
    child.environment().putAll(Map.of("LC_ALL", "C", "JAVA_OPTS", "-Xmx128m -ea"));
    child.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return child.start();
  }

  private String outputOf(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("err"))).isZero();
    return out;
  }

  @Test
  void theTourShowsAResultAndItsPlan() throws Exception {
    assertThat(outputOf(start(ROOT, "\"$0\" -f examples/tour.sql")))
        .containsPattern("Porto +\\| +5 \\| +\\d+\\.\\d\\d")
        .contains("S00: Input", "AGGREGATE", "slot time");
  }

  @Test
  void textIsUtf8InAnyLocaleAndDirectory() throws Exception {
    String sql = "$(printf \"SELECT '\\303\\251' AS s, LENGTH('\\303\\251') AS n\")";
    assertThat(outputOf(start(folder, "\"$0\" --format csv -c \"" + sql + "\"")))
        .isEqualTo("s,n\n\u00e9,1\n");
    assertThat(folder.resolve("err")).isEmptyFile();
  }

  @Test
  void aClosedPipeEndsAnEndlessResultQuietly() throws Exception {
    Process process =
        start(
            folder,
            "\"$0\" --format csv -c 'SELECT x FROM generate_series(1, 1000000000000) r(x)'");
    try (InputStream out = process.getInputStream()) {
      assertThat(out.readNBytes(1 << 20)).hasSize(1 << 20);
    }
    assertThat(process.waitFor()).isZero();
    assertThat(folder.resolve("err")).isEmptyFile();
  }
}
