package dev.slotwise.internal.report;

import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.Insight;
import dev.slotwise.internal.explain.Insights;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.Quantities;
import dev.slotwise.internal.explain.ShownStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A job's stages, and what is wrong with each. */
record Findings(Measurements job, List<ShownStage> stages, List<Insight> insights) {
  static Findings of(Measurements job) {
    List<ShownStage> stages = ShownStage.of(job);
    return new Findings(job, stages, Insights.of(job, stages));
  }

  boolean isDryRun() {
    return job.mode() == Measurements.Mode.DRY_RUN;
  }

  List<Insight> about(ShownStage stage) {
    return insights.stream().filter(insight -> insight.stages().contains(stage.id())).toList();
  }

  /** A word or two for each thing that is wrong with a stage. */
  List<String> tags(ShownStage stage) {
    List<String> tags = new ArrayList<>();
    StageStatistics.State state = stage.counters().state();
    if (state != StageStatistics.State.COMPLETE && !isDryRun()) {
      boolean never = state == StageStatistics.State.PENDING && job.isDone();
      tags.add(never ? "not started" : state.name().toLowerCase(Locale.ROOT));
    }
    about(stage).stream().map(insight -> tag(insight.kind())).distinct().forEach(tags::add);
    return tags;
  }

  /** The style of a stage. */
  String tone(ShownStage stage) {
    StageStatistics.State state = stage.counters().state();
    if (state == StageStatistics.State.FAILED) {
      return "bad";
    }
    if (!about(stage).isEmpty()) {
      return "warn";
    }
    return state == StageStatistics.State.COMPLETE || isDryRun() ? "fine" : "idle";
  }

  /** The stage that a reader should see first; null if nothing has run. */
  @Nullable ShownStage focus() {
    List<ShownStage> stopped = Insights.stoppedIn(job, stages);
    if (!stopped.isEmpty()) {
      return stopped.get(0);
    }
    return insights.stream()
        .filter(insight -> !insight.stages().isEmpty())
        .flatMap(insight -> stages.stream().filter(each -> each.id() == insight.stages().get(0)))
        .findFirst()
        .orElse(Insights.hottest(stages));
  }

  double slotShare(ShownStage stage) {
    return Markup.percent(stage.counters().slotNanos(), job.execution().slotNanos());
  }

  /** The rows into and out of a stage. */
  String flow(ShownStage stage) {
    return stage.hasStarted()
        ? Quantities.brief((double) stage.recordsRead())
            + " \u2192 "
            + Quantities.brief((double) stage.counters().recordsWritten())
        : "est. " + Quantities.brief(stage.estimatedOutput());
  }

  private static String tag(Insight.Kind kind) {
    return switch (kind) {
      case JOIN -> "multiplied";
      case CONTENTION, QUEUE, PAUSE -> "waited";
      case SPILL -> "spilled";
      case SKEW -> "skewed";
    };
  }
}
