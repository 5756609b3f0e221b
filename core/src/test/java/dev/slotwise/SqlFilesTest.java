package dev.slotwise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each file of {@link SqlCase}s on a new engine in each configuration. {@code
 * -Dslotwise.sql=join} runs only the files whose names contain that word.
 */
class SqlFilesTest {
  private static final Path FOLDER = Path.of("src", "test", "resources", "sql");

  static List<Arguments> files() throws IOException {
    String wanted = System.getProperty("slotwise.sql", "");
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".cases") && name.contains(wanted))
          .sorted()
          .flatMap(
              name ->
                  Arrays.stream(EngineConfiguration.values()).map(each -> Arguments.of(name, each)))
          .toList();
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("files")
  void passes(String file, EngineConfiguration configuration) throws IOException {
    List<String> failures = new ArrayList<>();
    try (Slotwise db = configuration.open();
        Session session = db.session()) {
      for (SqlCase each : SqlCase.read(FOLDER.resolve(file))) {
        each.run(session).ifPresent(failures::add);
      }
      assertTrue(
          failures.isEmpty(), () -> configuration + "\n" + String.join("\n\n", failures) + "\n");
      dropTables(session);
      assertEquals(0, db.engine().arbiter().usedBytes(), "memory left");
      assertEquals(0, db.engine().spillSpace().bytesOnDisk(), "spill files left");
    }
  }

  private static void dropTables(Session session) {
    for (Dataset dataset : session.datasets()) {
      for (Dataset.Table table : dataset.tables()) {
        session.execute(
            "DROP %s `%s`.`%s`"
                .formatted(table.isView() ? "VIEW" : "TABLE", dataset.name(), table.name()));
      }
    }
  }
}
