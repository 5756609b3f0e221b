package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A database that the first release wrote. If this fails, mend the code and never the files. */
class FormatOneTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-1");

  @Test
  void itOpensAndCanBeChanged(@TempDir Path parent) throws IOException {
    Path original = FIXTURE.resolve("database");
    Path copy = parent.resolve("db");
    try (Stream<Path> files = Files.walk(original)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(original.relativize(file).toString()));
      }
    }
    Slotwise.Builder builder = Slotwise.builder().directory(copy).slots(4).memoryLimit("256MB");
    try (Slotwise db = builder.open()) {
      Session session = db.session();
      for (SqlCase each : SqlCase.read(FIXTURE.resolve("contents.cases"))) {
        assertThat(each.run(session)).isEmpty();
      }
    }
    try (Slotwise db = builder.open()) {
      assertThat(ApiFixture.rows(db.session().query("SELECT COUNT(*) FROM sales")))
          .containsExactly("[541]");
    }
  }
}
