package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Streaming, cancelling, and many jobs in little memory. */
@Timeout(300)
final class LifecycleTest {
  private static final List<Type> NUMBERS = List.of(Type.INT64);
  private static final AggregateCall COUNT =
      new AggregateCall(AggregateCall.Op.COUNT, -1, Type.INT64);
  private static final long MB = 1 << 20;

  private static Rig.Plan endless() {
    return new Rig.Plan().result(Rig.Plan.series(Long.MAX_VALUE), NUMBERS);
  }

  /** Counts the distinct values among scrambled numbers, so it returns {@code rows}. */
  private static Rig.Plan countDistinct(long rows) {
    Expr scrambled =
        Exprs.call(
            "MOD",
            Type.INT64,
            Exprs.call("*", Type.INT64, new Expr.Column(0, Type.INT64), Rig.number(48271)),
            Rig.number(2147483647));
    Rig.Plan plan = new Rig.Plan();
    Source distinct =
        plan.aggregate(
            Rig.Plan.series(rows),
            NUMBERS,
            List.of(0),
            List.of(COUNT),
            new Step.Project(List.of(scrambled)));
    return plan.result(
        plan.aggregate(distinct, plan.lastTypes(), List.of(), List.of(COUNT)), NUMBERS);
  }

  @Test
  void aCallerThatStopsReadingHoldsNoSlotAndLittleMemory() {
    try (Rig rig = new Rig(1, false);
        Execution stalled = rig.start("a", endless())) {
      assertThat(stalled.next().copyToHeap().column(0).int64(0)).isEqualTo(1);
      try (Execution other = rig.start("b", countDistinct(100_000))) {
        assertThat(Rig.drain(other)).containsExactly(List.of(100_000L));
      }
      assertThat(stalled.done()).isNotDone();
      assertThat(rig.memory.usedBytes()).isLessThan(5 * MB);
    }
  }

  @Test
  void aShortJobFinishesBesideEndlessOnesOnOneSlot() {
    Rig.Plan heavy = new Rig.Plan();
    heavy.result(
        heavy.aggregate(Rig.Plan.series(Long.MAX_VALUE), NUMBERS, List.of(), List.of(COUNT)),
        NUMBERS);
    try (Rig rig = new Rig(1, false)) {
      List<Execution> others = Stream.generate(() -> rig.start("heavy", heavy)).limit(5).toList();
      try (Execution light = rig.start("light", countDistinct(1000))) {
        assertThat(Rig.drain(light)).containsExactly(List.of(1000L));
      }
      others.forEach(Execution::close);
      assertThat(others.get(0).statistics().stages())
          .extracting(StageStatistics::state)
          .containsExactly(StageStatistics.State.CANCELLED, StageStatistics.State.PENDING);
      rig.assertNothingLeft();
    }
  }

  @Test
  void aLimitEndsAnEndlessInput() {
    Step odd =
        new Step.Filter(
            Exprs.call("<", Type.BOOL, new Expr.Column(0, Type.INT64), Rig.number(100)));
    try (Rig rig = new Rig(4, false)) {
      assertThat(
              rig.run(
                  new Rig.Plan()
                      .result(
                          Rig.Plan.series(Long.MAX_VALUE),
                          NUMBERS,
                          odd,
                          new Step.Limit(Rig.number(2), Rig.number(3)))))
          .containsExactly(List.of(3L), List.of(4L), List.of(5L));
    }
  }

  @Test
  void cancellingASpillingJobLeavesNothing() {
    try (Rig rig = new Rig(2, false, 16 * MB, -1);
        Execution execution = rig.start("a", countDistinct(1L << 40))) {
      QueryException reason = new QueryException(SqlState.CANCELLED, "enough");
      AtomicInteger writes = new AtomicInteger();
      rig.disk.beforeIo(
          () -> {
            if (writes.incrementAndGet() == 20) {
              execution.cancel(reason);
            }
          });
      assertThatThrownBy(execution::next).isSameAs(reason);
      assertThatThrownBy(execution.done()::join).hasCause(reason);
      rig.assertNothingLeft();
    }
  }

  @Test
  void spillsOnlyUnderPressureAndStaysWithinTheLimit() {
    try (Rig ample = new Rig(2, false);
        Rig tight = new Rig(2, false, 16 * MB, -1)) {
      for (Rig rig : List.of(ample, tight)) {
        assertThat(rig.run(countDistinct(3_000_000))).containsExactly(List.of(3_000_000L));
        assertThat(rig.last.stages().get(1).recordsRead())
            .isEqualTo(rig.last.stages().get(0).recordsWritten());
      }
      assertThat(ample.last.spilledBytes()).isZero();
      assertThat(tight.last.stages().get(0).shuffleOutputBytesSpilled()).isPositive();
      assertThat(tight.memory.peakBytes()).isLessThanOrEqualTo(16 * MB);
    }
  }

  @Test
  void manyJobsShareTheSmallestLimit() {
    try (Rig rig = new Rig(8, false, 16 * MB, -1)) {
      List<Execution> jobs =
          IntStream.range(0, 24)
              .mapToObj(job -> rig.start("p" + job % 3, countDistinct(job % 2 == 0 ? 600_000 : 50)))
              .toList();
      for (int job = 0; job < jobs.size(); job++) {
        assertThat(Rig.drain(jobs.get(job)))
            .containsExactly(List.of(job % 2 == 0 ? 600_000L : 50L));
        jobs.get(job).close();
      }
      rig.assertNothingLeft();
    }
  }

  @Test
  void theSpillLimitFailsOnlyTheJobThatSpills() {
    // The bystander has no shuffle, which might be spilled too, and cannot end until it is read.
    try (Rig rig = new Rig(2, false, 16 * MB, 2 * MB);
        Execution bystander =
            rig.start("b", new Rig.Plan().result(Rig.Plan.series(1_000_000), NUMBERS))) {
      long rows = bystander.next().count();
      try (Execution large = rig.start("a", countDistinct(1L << 40))) {
        assertThatThrownBy(large::next).hasMessageContaining("spill_limit");
      }
      assertThat(bystander.done()).isNotDone();
      assertThat(rows + Rig.drain(bystander).size()).isEqualTo(1_000_000);
      try (Execution small = rig.start("b", countDistinct(20_000))) {
        assertThat(Rig.drain(small)).containsExactly(List.of(20_000L));
      }
    }
  }

  @Test
  void dividesAHotKeyInARepartitionStage() {
    Expr x = new Expr.Column(0, Type.INT64);
    Expr hot =
        Exprs.call("=", Type.BOOL, Exprs.call("MOD", Type.INT64, x, Rig.number(6)), Rig.number(0));
    Rig.Plan plan = new Rig.Plan();
    Source groups =
        plan.aggregate(
            Rig.Plan.series(1_800_000),
            NUMBERS,
            List.of(0),
            List.of(COUNT),
            new Step.Project(
                List.of(Exprs.special(Expr.Form.CASE, Type.INT64, hot, Rig.number(0), x))));
    List<AggregateCall> summary =
        List.of(COUNT, new AggregateCall(AggregateCall.Op.MAX, 1, Type.INT64));
    plan.result(plan.aggregate(groups, plan.lastTypes(), List.of(), summary), plan.lastTypes());
    try (Rig rig = new Rig(4, false, 64 * MB, -1)) {
      assertThat(rig.run(plan)).containsExactly(List.of(1_500_001L, 300_000L));
      assertThat(rig.notes()).contains("Skew: 1 of 256 partitions");
      assertThat(rig.last.plan().stages()).hasSize(4);
    }
  }
}
