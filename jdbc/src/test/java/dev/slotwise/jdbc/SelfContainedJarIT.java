package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelfContainedJarIT {
  @Test
  void theManualsExamplesRunWithNoFlagAndHearNothing(@TempDir Path folder) throws Exception {
    List<Path> pages = new ArrayList<>(List.of(Path.of("../README.md")));
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      docs.filter(page -> page.toString().endsWith(".md")).sorted().forEach(pages::add);
    }
    Path source = Files.writeString(folder.resolve("Main.java"), Examples.program(pages));
    Files.copy(
        Path.of("../examples/orders.csv"),
        Files.createDirectory(folder.resolve("examples")).resolve("orders.csv"));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-encoding",
                    "UTF-8",
                    "-cp",
                    ChildJvm.JAR.toString(),
                    source.toString()))
        .isZero();

    ChildJvm child = ChildJvm.run(folder, "-cp", ChildJvm.JAR + File.pathSeparator + ".", "Main");
    assertThat(child.err()).as("after %s", child.out()).isEmpty();
    assertThat(child.out())
        .anyMatch(line -> line.startsWith("Running README.md"))
        .endsWith("All examples ran");
    assertThat(child.status()).isZero();
  }

  @Test
  void onlyArrowKeepsItsName() throws IOException {
    try (ZipFile jar = new ZipFile(ChildJvm.JAR.toFile())) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
          .filteredOn(
              name -> !name.matches("(dev/slotwise|org/apache/arrow|com/google/flatbuffers)/.*"))
          .filteredOn(
              name ->
                  !name.matches(
                      "META-INF/(MANIFEST.MF|services/dev\\.slotwise\\..*|[^/]*(LICENSE|NOTICE).*|licenses?/.*)"))
          .containsExactly("META-INF/services/java.sql.Driver");
    }
  }
}
