package dev.slotwise.bench.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A quick sample of {@code bench/run random}: each configuration on large and on small tables. */
class DifferentialTest {
  @ParameterizedTest(name = "seed {0} on {1} rows")
  @CsvSource({"0, 9000", "1, 9000", "2, 9000", "3, 80", "4, 80", "5, 80"})
  void agreesWithDuckDb(int seed, int rows, @TempDir Path folder) throws SQLException {
    Differential.Outcome outcome = new Differential(seed, rows, 30).run(folder);
    assertThat(outcome.differences()).isEmpty();
    assertThat(outcome.compared()).isGreaterThan(25);
  }
}
