package dev.slotwise.internal.explain;

import static dev.slotwise.internal.explain.Quantities.brief;
import static dev.slotwise.internal.explain.Quantities.percent;
import static dev.slotwise.internal.explain.Quantities.time;

import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.stats.Timeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the causes of slowness in a job's numbers. The manual states each threshold. */
public final class Insights {
  /** A shorter wait may be no more than the operating system's delay in waking a thread. */
  private static final long LEAST_WAIT_NANOS = 50_000_000;

  private static final long LEAST_JOIN_ROWS = 10_000;
  private static final int JOIN_FACTOR = 5;
  private static final long LEAST_SKEWED_ROWS = 100_000;
  private static final int SKEW_FACTOR = 8;
  private static final int MOST_NAMED_STAGES = 4;

  private final Measurements job;
  private final List<ShownStage> stages;
  private final List<Insight> found = new ArrayList<>();

  private Insights(Measurements job, List<ShownStage> stages) {
    this.job = job;
    this.stages = stages.stream().filter(ShownStage::hasStarted).toList();
  }

  /** The insights, in the order of their kinds. */
  public static List<Insight> of(Measurements job, List<ShownStage> stages) {
    Insights insights = new Insights(job, stages);
    insights.stages.forEach(insights::joins);
    insights.contention();
    insights.spilling();
    insights.stages.forEach(insights::skew);
    insights.idleness();
    insights.found.sort(Comparator.comparing(Insight::kind));
    return insights.found;
  }

  /** Where most of the slot time went, in a sentence; null if there was none. */
  public static @Nullable String hotSpot(Measurements job, List<ShownStage> stages) {
    ShownStage stage = hottest(stages);
    if (stage == null) {
      return null;
    }
    ShownStep step = Collections.max(stage.steps(), Comparator.comparingLong(stage::nanos));
    return "%s took %s of the slot time, and its costliest step was %s, with %s."
        .formatted(
            stage.name(),
            percent(stage.counters().slotNanos(), job.execution().slotNanos()),
            step.kind(),
            time(stage.nanos(step)));
  }

  /** The stage with the most slot time, if any has had some. */
  public static @Nullable ShownStage hottest(List<ShownStage> stages) {
    return stages.stream()
        .filter(stage -> stage.counters().slotNanos() > 0)
        .max(Comparator.comparingLong(stage -> stage.counters().slotNanos()))
        .orElse(null);
  }

  /** The stage in which a job failed, or those that were running when it was cancelled. */
  public static List<ShownStage> stoppedIn(Measurements job, List<ShownStage> stages) {
    return job.failure() == null
        ? List.of()
        : stages.stream().filter(stage -> stage.counters().state() == job.state()).toList();
  }

  private void joins(ShownStage stage) {
    for (int index = 0; index < stage.steps().size(); index++) {
      ShownStep step = stage.steps().get(index);
      if (step.kind().equals("JOIN")) {
        Insight.JoinRows rows = joinRows(stage, step, index);
        long larger = Math.max(1, Math.max(rows.left(), rows.right()));
        if (rows.output() >= LEAST_JOIN_ROWS && rows.output() / larger >= JOIN_FACTOR) {
          String evidence =
              "%s joined %s rows to %s and gave %s, which is %s times its larger side."
                  .formatted(
                      stage.name(),
                      brief((double) rows.left()),
                      brief((double) rows.right()),
                      brief((double) rows.output()),
                      brief((double) rows.output() / larger));
          found.add(new Insight(Insight.Kind.JOIN, List.of(stage.id()), evidence, rows, List.of()));
        }
      }
    }
  }

  private Insight.JoinRows joinRows(ShownStage stage, ShownStep step, int index) {
    if (step.rows() == 0) {
      Source.PartitionedJoin join = (Source.PartitionedJoin) stage.stage().source();
      return new Insight.JoinRows(
          job.rowsOf(join.probe()), job.rowsOf(join.build()), stage.rows(step), index);
    }
    Step.Join join = (Step.Join) stage.stage().steps().get(step.rows() - 1);
    long left = stage.counters().stepRows().get(step.rows() - 1);
    return new Insight.JoinRows(left, job.rowsOf(join.build()), stage.rows(step), index);
  }

  /** A job's own stages take turns on the slots, so a stage's wait alone shows no contention. */
  private void contention() {
    long denied = job.execution().timeline().deniedSlotNanos();
    long had = job.execution().slotNanos();
    if (denied < LEAST_WAIT_NANOS || denied < had / 2) {
      return;
    }
    long waited = stages.stream().mapToLong(Insights::slotWait).sum();
    List<ShownStage> affected = worst(Insights::slotWait, waited / 10);
    String evidence =
        "It got %s of the slot time that its ready work could have used, and had no slot at all for %s. The wait was longest in %s."
            .formatted(
                percent(had, had + denied),
                time(job.execution().timeline().starvedNanos()),
                named(affected, stage -> ""));
    found.add(new Insight(Insight.Kind.CONTENTION, ids(affected), evidence));
  }

  private static long slotWait(ShownStage stage) {
    StageStatistics counters = stage.counters();
    return counters.workers() == 0 ? counters.waiting().maxNanos() : counters.slotWaitNanos();
  }

  private void spilling() {
    if (job.execution().spilledBytes() > 0) {
      ToLongFunction<ShownStage> spilled = stage -> stage.counters().shuffleOutputBytesSpilled();
      List<ShownStage> affected = worst(spilled, 1);
      String evidence =
          "%s did not fit in memory and went to disk, from %s."
              .formatted(
                  ByteSize.format(job.execution().spilledBytes()),
                  named(
                      affected,
                      stage ->
                          affected.size() == 1
                              ? ""
                              : " (" + ByteSize.format(spilled.applyAsLong(stage)) + ")"));
      found.add(new Insight(Insight.Kind.SPILL, ids(affected), evidence));
    }
  }

  private void skew(ShownStage stage) {
    List<StageStatistics.Partitions> skewed =
        stage.counters().partitions().stream()
            .filter(sizes -> sizes.largestRows() >= LEAST_SKEWED_ROWS)
            .filter(sizes -> sizes.largestRows() > SKEW_FACTOR * sizes.rows() / sizes.count())
            .sorted(Comparator.comparingLong(StageStatistics.Partitions::largestRows).reversed())
            .toList();
    if (!skewed.isEmpty()) {
      StageStatistics.Partitions sizes = skewed.get(0);
      String evidence =
          "One of the %d partitions that %s read held %s of their %s rows."
              .formatted(
                  sizes.count(),
                  stage.name(),
                  percent(sizes.largestRows(), sizes.rows()),
                  brief((double) sizes.rows()));
      List<Integer> sources =
          skewed.stream().flatMap(each -> job.writersOf(each.shuffle()).stream()).toList();
      found.add(new Insight(Insight.Kind.SKEW, List.of(stage.id()), evidence, null, sources));
    }
  }

  private void idleness() {
    Timeline timeline = job.execution().timeline();
    idle(Insight.Kind.QUEUE, timeline.queuedNanos(), "It was queued");
    idle(Insight.Kind.PAUSE, timeline.pausedNanos(), "None of its workers could go on");
  }

  private void idle(Insight.Kind kind, long nanos, String what) {
    if (nanos >= 2 * LEAST_WAIT_NANOS && nanos >= job.elapsedNanos() / 3) {
      String evidence =
          "%s for %s, which is %s of its elapsed time."
              .formatted(what, time(nanos), percent(nanos, job.elapsedNanos()));
      found.add(new Insight(kind, List.of(), evidence));
    }
  }

  /** The stage with the largest measure, and then the others that reach {@code least}. */
  private List<ShownStage> worst(ToLongFunction<ShownStage> measure, long least) {
    List<ShownStage> sorted =
        stages.stream().sorted(Comparator.comparingLong(measure).reversed()).toList();
    long reaching = sorted.stream().filter(stage -> measure.applyAsLong(stage) >= least).count();
    return sorted.stream().limit(Math.max(1, reaching)).toList();
  }

  private static List<Integer> ids(List<ShownStage> stages) {
    return stages.stream().map(ShownStage::id).toList();
  }

  private static String named(List<ShownStage> stages, Function<ShownStage, String> remark) {
    int more = stages.size() - MOST_NAMED_STAGES;
    return stages.stream()
            .limit(MOST_NAMED_STAGES)
            .map(stage -> stage.name() + remark.apply(stage))
            .collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}
