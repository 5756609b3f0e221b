package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Fails one allocation, or one spill read or write, at points all through a job. Each run must end
 * in the right rows or in that failure, and the rig checks that no byte and no file is left.
 */
final class FaultTest {
  private static final int POINTS = Integer.getInteger("points", 40);

  private static Rig.Plan plan(String work) {
    Random random = new Random(3);
    List<Type> types = List.of(Type.INT64, Type.STRING, Data.MONEY);
    return switch (work) {
      case "aggregate" ->
          AggregateTest.plan(
              Data.table(random, Data.TYPES, 2500, 2000), List.of(0, 1), AggregateTest.calls());
      case "sort" ->
          SortTest.plan(
              Data.table(random, Data.TYPES, 3000, 2000), List.of(new SortKey(1, true, true)));
      default -> {
        JoinSpec spec =
            new JoinSpec(
                JoinKind.FULL,
                types,
                types,
                List.of(new JoinKey(0, 0, false)),
                Expr.TRUE,
                Expr.TRUE,
                JoinTest.output(JoinKind.FULL));
        ShiftingTable probe = Data.table(random, types, 1500, 2000);
        IntStream.range(0, 1500).forEach(row -> probe.rows.get(row).set(0, (long) row));
        yield JoinTest.plan(spec, probe, Data.table(random, types, 2000, 2000));
      }
    };
  }

  @ParameterizedTest
  @CsvSource({
    "aggregate,memory,true",
    "aggregate,memory,false",
    "aggregate,disk,true",
    "join,memory,true",
    "join,memory,false",
    "join,disk,true",
    "sort,memory,true",
    "sort,memory,false",
    "sort,disk,true"
  })
  void endsCleanly(String work, String resource, boolean forceSpill) {
    Rig.Plan plan = plan(work);
    QueryException fault = new QueryException(SqlState.IO, "injected");
    AtomicLong untilFault = new AtomicLong(Long.MAX_VALUE);
    Runnable hook =
        () -> {
          if (untilFault.decrementAndGet() == 0) {
            throw fault;
          }
        };
    try (Rig rig = new Rig(2, forceSpill)) {
      if (resource.equals("memory")) {
        rig.memory.beforeAllocation(hook);
      } else {
        rig.disk.beforeIo(hook);
      }
      List<String> expected = Data.bag(rig.run(plan));
      long calls = Long.MAX_VALUE - untilFault.get();
      int failures = 0;
      for (long point = 1; point <= calls; point += Math.max(1, calls / POINTS)) {
        untilFault.set(point);
        try {
          assertThat(Data.bag(rig.run(plan))).isEqualTo(expected);
        } catch (QueryException e) {
          assertThat(e).isSameAs(fault);
          failures++;
        }
      }
      assertThat(failures).isGreaterThan(POINTS / 4);
    }
  }
}
