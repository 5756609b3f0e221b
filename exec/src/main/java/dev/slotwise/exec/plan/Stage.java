package dev.slotwise.exec.plan;

import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A pipeline that any number of workers run side by side.
 *
 * @param estimatedRows the planner's estimate of the rows that come out of the source and then of
 *     each step, so one more than there are steps
 * @param outputTypes the types that reach the sink
 */
public record Stage(
    int id,
    Source source,
    List<Step> steps,
    Sink sink,
    List<Double> estimatedRows,
    List<Type> outputTypes)
    implements Serializable {
  /** The shuffles that must be complete before this stage starts. */
  public List<Integer> shuffles() {
    Set<Integer> shuffles = new LinkedHashSet<>(source.shuffles());
    for (Step step : steps) {
      if (step instanceof Step.Join join) {
        shuffles.add(join.build());
      }
    }
    return List.copyOf(shuffles);
  }

  /** The same stage reading something else that has the same columns. */
  public Stage withSource(Source other) {
    return new Stage(id, other, steps, sink, estimatedRows, outputTypes);
  }

  public Stage withSink(Sink other) {
    return new Stage(id, source, steps, other, estimatedRows, outputTypes);
  }

  /** The shuffle that it writes, or -1 for the result. */
  public int outputShuffle() {
    return sink instanceof Sink.ToShuffle shuffle ? shuffle.shuffle() : -1;
  }

  public double estimatedOutputRows() {
    return estimatedRows.get(steps.size());
  }

  /** The stage ended before step {@code index}, which gets rows of {@code types}. */
  public Stage before(int index, Sink other, List<Type> types) {
    return new Stage(
        id,
        source,
        List.copyOf(steps.subList(0, index)),
        other,
        List.copyOf(estimatedRows.subList(0, index + 1)),
        types);
  }

  /** Another stage, which goes on from step {@code index}. */
  public Stage from(int index, int newId, Source other) {
    return new Stage(
        newId,
        other,
        List.copyOf(steps.subList(index, steps.size())),
        sink,
        List.copyOf(estimatedRows.subList(index, estimatedRows.size())),
        outputTypes);
  }
}
