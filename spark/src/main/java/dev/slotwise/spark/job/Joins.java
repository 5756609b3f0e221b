package dev.slotwise.spark.job;

import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a join needs when its probe side is spread over tasks. */
final class Joins {
  private Joins() {}

  /**
   * Whether each task can take some partitions of both sides. An IN that must know of every NULL
   * cannot, and has no keys here.
   */
  static boolean isDivisible(JoinSpec spec) {
    return !spec.keys().isEmpty();
  }

  static List<Integer> probeKeys(JoinSpec spec) {
    return spec.keys().stream().map(JoinKey::probe).toList();
  }

  static List<Integer> buildKeys(JoinSpec spec) {
    return spec.keys().stream().map(JoinKey::build).toList();
  }

  /** Partitions from the start the build sides that are not expected to be broadcast. */
  static StagedPlan partitionBuilds(StagedPlan plan, Tuning tuning) {
    Map<Integer, Double> rows = new HashMap<>();
    plan.stages()
        .forEach(
            stage -> rows.merge(stage.outputShuffle(), stage.estimatedOutputRows(), Double::sum));
    Map<Integer, Sink> sinks = new HashMap<>();
    for (Stage stage : plan.stages()) {
      for (Step step : stage.steps()) {
        if (step instanceof Step.Join join && isDivisible(join.spec())) {
          int width = join.spec().buildTypes().stream().mapToInt(Type::maxWidth).sum();
          if (join.spec().kind().tracksBuild()
              || rows.getOrDefault(join.build(), 0.0) * width > 2.0 * tuning.broadcastLimit()) {
            sinks.put(join.build(), new Sink.ToShuffle(join.build(), buildKeys(join.spec())));
          }
        }
      }
    }
    return new StagedPlan(
        plan.stages().stream()
            .map(stage -> stage.withSink(sinks.getOrDefault(stage.outputShuffle(), stage.sink())))
            .toList(),
        plan.output());
  }
}
