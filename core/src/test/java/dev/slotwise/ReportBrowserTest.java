package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in headless Chromium, where a page of the test's measures them and clicks. */
class ReportBrowserTest extends ApiFixture {
  private static final String HOSTILE =
      "</pre></title></svg><script>x()</script><img src=x>\"&amp;";

  @Test
  void reportsAreReadableAndUsersTextStaysText(@TempDir Path folder) throws Exception {
    Path browser = findBrowser();
    assumeTrue(browser != null, "Chromium is not on the PATH");
    String name = "`" + HOSTILE + "`";
    session.execute(
        "CREATE TABLE %s AS SELECT x AS %s FROM generate_series(1, 1000) r(x)"
            .formatted(name, name));
    report(
        folder,
        "hostile",
        "SELECT CAST(CONCAT(?, CAST(%s AS STRING)) AS INT64) FROM %s".formatted(name, name),
        HOSTILE);
    report(
        folder,
        "wide",
        IntStream.range(0, 25)
            .mapToObj(i -> "SELECT SUM(x) FROM generate_series(1, " + (100 + i) + ") r(x)")
            .collect(Collectors.joining(" UNION ALL ")));
    report(
        folder,
        "join",
        "SELECT SUM(x + y) FROM generate_series(1, 2000) a(x) JOIN generate_series(1, 1000) b(y) ON MOD(x, 2) = MOD(y, 2)");
    Files.copy(Path.of("src/test/resources/report-probe.html"), folder.resolve("probe.html"));

    String sound = "nodes=%d overlaps=0 overflow=false foreign=0 links=true expands=true bars=true";
    assertThat(dump(browser, folder))
        .contains("hostile: FAILED | It failed in S00: Output | " + sound.formatted(1))
        .contains("verbatim=true")
        .containsPattern("wide: COMPLETE \\| .* \\| " + sound.formatted(50))
        .contains("join: COMPLETE | A join multiplied its rows | " + sound.formatted(3));
  }

  private void report(Path folder, String name, String sql, Object... parameters)
      throws IOException {
    try {
      session.execute(sql, parameters);
    } catch (SlotwiseException e) {
      assertThat(e.sqlState()).as(e.getMessage()).isEqualTo("22018");
    }
    Files.writeString(
        folder.resolve(name + ".html"), session.lastStatistics().orElseThrow().toHtml());
  }

  private static Path findBrowser() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .flatMap(
            folder ->
                Stream.of("chromium", "chromium-browser", "google-chrome")
                    .map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst()
        .orElse(null);
  }

  private static String dump(Path browser, Path folder) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                // Its helper processes outlive it, and would write while the folder is deleted.
                "--user-data-dir="
                    + Files.createTempDirectory(Path.of("target"), "chromium").toAbsolutePath(),
                "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.add(folder.resolve("probe.html").toUri().toString());
    Path dom = folder.resolve("dom.txt");
    Path log = folder.resolve("log.txt");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(log)).isZero();
      return Files.readString(dom);
    } finally {
      process.destroyForcibly();
    }
  }
}
