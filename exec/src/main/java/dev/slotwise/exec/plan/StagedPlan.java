package dev.slotwise.exec.plan;

import dev.slotwise.exec.type.Field;
import java.io.Serializable;
import java.util.List;

/** Stages, each after those whose shuffles it needs, and the columns of the result. */
public record StagedPlan(List<Stage> stages, List<Field> output) implements Serializable {
  /** The rows that all sources and steps are expected to give, as a measure of the plan's cost. */
  public double estimatedRows() {
    double rows = 0;
    for (Stage stage : stages) {
      for (double step : stage.estimatedRows()) {
        rows += Math.min(step, Long.MAX_VALUE);
      }
    }
    return rows;
  }

  /** The ids of the stages that write what {@code stage} needs. */
  public List<Integer> inputsOf(Stage stage) {
    List<Integer> needed = stage.shuffles();
    return stages.stream()
        .filter(
            other -> other.sink() instanceof Sink.ToShuffle sink && needed.contains(sink.shuffle()))
        .map(Stage::id)
        .toList();
  }
}
