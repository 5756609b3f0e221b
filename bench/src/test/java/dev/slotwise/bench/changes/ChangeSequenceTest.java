package dev.slotwise.bench.changes;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A quick sample of {@code bench/run changes}: few steps on many segments, and many on few rows.
 */
class ChangeSequenceTest {
  @ParameterizedTest(name = "seed {0} on {1} rows")
  @CsvSource({"0, 30000, 70", "1, 3000, 150"})
  void agreesWithDuckDb(int seed, int rows, int steps, @TempDir Path folder) throws SQLException {
    try (ChangeSequence sequence = new ChangeSequence(seed, rows, folder)) {
      sequence.run(steps);
      assertThat(String.join("\n", sequence.log()))
          .contains("UPDATE", "DELETE", "MERGE", "ALTER", "COMMIT", "ROLLBACK", "reopened");
    }
  }
}
