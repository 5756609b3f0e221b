package dev.slotwise.internal.explain;

import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;

/** Names stages as BigQuery does. */
public final class StageNames {
  private StageNames() {}

  /** Such as {@code S02: Join+}. */
  public static String of(Stage stage) {
    return label(stage.id()) + ": " + role(stage);
  }

  /** Such as {@code S02}. */
  public static String label(int id) {
    return "S" + twoDigits(id);
  }

  static String output(int id) {
    return "__stage" + twoDigits(id) + "_output";
  }

  private static String twoDigits(int id) {
    return (id < 10 ? "0" : "") + id;
  }

  private static String role(Stage stage) {
    Source source = stage.source();
    if (!(stage.sink() instanceof Sink.ToShuffle sink)) {
      return "Output";
    }
    if (source instanceof Source.PartitionedJoin
        || stage.steps().stream().anyMatch(Step.Join.class::isInstance)) {
      return "Join+";
    }
    if (source instanceof Source.Recursion) {
      return "Compute+";
    }
    if (source instanceof Source.MergeAggregate) {
      return "Aggregate+";
    }
    if (source instanceof Source.Sort || source instanceof Source.Analytic) {
      return "Sort+";
    }
    if (source instanceof Source.Read read) {
      boolean moves = stage.steps().isEmpty() || !read.partitions().isEmpty();
      return moves && !sink.keys().isEmpty() ? "Repartition" : "Compute+";
    }
    return "Input";
  }
}
