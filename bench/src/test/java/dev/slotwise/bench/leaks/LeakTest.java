package dev.slotwise.bench.leaks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.bench.harness.FreshJvm;
import java.util.List;
import org.junit.jupiter.api.Test;

class LeakTest {
  /**
   * A closed engine's classes go only when the collector chooses, so the long form checks those.
   */
  @Test
  void queriesAndCyclesLeaveTheProcessFlat() throws Exception {
    LeakRun.Outcome outcome =
        FreshJvm.call(new LeakRun(1000, 15), Holdings.JVM_OPTION, "-ea", "-XX:TieredStopAtLevel=1");
    List<Holdings> queries = outcome.duringQueries();
    List<Holdings> cycles = outcome.duringCycles();
    assertThat(queries.get(0).offHeapBytes()).isPositive();
    assertThat(queries.get(4).grownSince(queries.get(1))).as("%s", queries).isEmpty();
    assertThat(cycles.get(4).grownSince(cycles.get(1))).as("%s", cycles).isSubsetOf("classes");
    assertThat(cycles.get(4).threads()).isLessThan(queries.get(4).threads());
  }
}
