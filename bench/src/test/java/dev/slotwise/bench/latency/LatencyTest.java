package dev.slotwise.bench.latency;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatencyTest {
  @Test
  void everyQueryAgreesWithDuckDbInBothForms(@TempDir Path folder) throws SQLException {
    assertThat(new LatencyRun(SmallQuery.ALL, Map.of("slots", "2"), folder.toString(), 5, 5).call())
        .hasSize(2 * SmallQuery.ALL.size())
        .allSatisfy(outcome -> assertThat(outcome.slotwise()).hasSize(10).doesNotContain(0));
  }

  @Test
  void noTextIsRepeated() {
    assertThat(IntStream.range(0, SmallQuery.ORDERS).map(SmallQuery::value).distinct().count())
        .isEqualTo(SmallQuery.ORDERS);
  }
}
