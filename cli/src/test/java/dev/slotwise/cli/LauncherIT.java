package dev.slotwise.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the script in the project's root, over the jar that this build has just made. */
class LauncherIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Path JAR = ROOT.resolve("cli/target/slotwise.jar");
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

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

  @Test
  void aCopiedJarReadsUtf8ArgumentsAndFileNamesUnderTheCLocale() throws Exception {
    Files.copy(JAR, folder.resolve("copy.jar"));
    String command =
        """
        e=$(printf '\\303\\251') && mkdir "d$e" && cd "d$e" && printf 'a\\n%%s\\n' "$e" >"$e.csv" &&
        '%s' -jar '%s' --format csv -c "SELECT a, LENGTH('$e') AS n FROM '$e.csv'"
        status=$?; cd .. && rm -r "d$e" && exit $status
        """;
    assertThat(outputOf(start(folder, command.formatted(JAVA, folder.resolve("copy.jar")))))
        .isEqualTo("a,n\n\u00e9,1\n");
    assertThat(folder.resolve("err")).isEmptyFile();
  }

  @Test
  void theEngineIsLoadedFromTheArchive() throws Exception {
    outputOf(start(folder, "JAVA_OPTS=-Xlog:class+load:file=loaded \"$0\" -c 'SELECT 1'"));
    assertThat(Files.readString(folder.resolve("loaded")))
        .contains("dev.slotwise.Session source: shared objects file");
  }

  /** The stand-in for Java skips the training, and makes an archive that no JVM can use. */
  @Test
  void racingCallsMakeOneArchiveAndOneThatDoesNotFitIsIgnoredSilently() throws Exception {
    for (String module : List.of("exec", "planner", "core", "cli")) {
      Files.createDirectories(folder.resolve(module + "/src/main"));
      Files.createFile(folder.resolve(module + "/pom.xml"));
    }
    Files.createFile(folder.resolve("pom.xml"));
    Files.copy(ROOT.resolve("slotwise"), folder.resolve("slotwise"), COPY_ATTRIBUTES);
    Path jar = Files.createDirectory(folder.resolve("cli/target")).resolve("slotwise.jar");
    Files.copy(JAR, jar);
    Path java = Files.createDirectory(folder.resolve("bin")).resolve("java");
    Files.writeString(
        java,
        """
        #!/bin/sh
        case $1$2 in
          *DumpLoadedClassList*) echo noise; echo noise >&2 ;;
          -Xshare:dump*) echo made >>dumps; yes | head -c 100000 >"${3#*=}" ;;
          *) exec '%s' "$@" ;;
        esac
        """
            .formatted(JAVA));
    String call = "JAVA_HOME=$PWD ./slotwise --format csv";
    String race = "chmod +x bin/java; %s -c \"SELECT 1 AS \\`SELECT 7 AS a; --\\` LIMIT 0\" | %s";

    assertThat(outputOf(start(folder, race.formatted(call, call)))).isEqualTo("a\n7\n");
    assertThat(folder.resolve("err")).isEmptyFile();
    assertThat(folder.resolve("dumps")).hasContent("made");

    Files.setLastModifiedTime(jar, FileTime.from(Instant.now().plus(Duration.ofDays(1))));
    String twice = call + " --help >/dev/null && " + call + " --help >/dev/null";
    assertThat(outputOf(start(folder, twice + " && ls cli/target/class-data"))).hasLineCount(1);
    assertThat(folder.resolve("dumps")).hasContent("made\nmade");
  }
}
