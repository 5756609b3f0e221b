package dev.slotwise.bench.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A quick sample of {@code bench/run logic}. */
class LogicTest {
  static Stream<String> files() {
    return Stream.concat(LogicRun.SELECTS.stream(), new LogicRun(0).randomFiles(1).stream());
  }

  @ParameterizedTest
  @MethodSource("files")
  void passes(String file) throws IOException, SQLException {
    LogicRun run = new LogicRun(0);
    run.run(file, 40);
    assertThat(run.failures).isEmpty();
    assertThat(run.passed).isGreaterThan(15);
  }
}
