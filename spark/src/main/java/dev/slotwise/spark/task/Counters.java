package dev.slotwise.spark.task;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What some tasks of a stage have measured, with the meanings that {@link StageStatistics} gives.
 * One thread's.
 */
public final class Counters implements Serializable {
  private static final long serialVersionUID = 1;

  public final long[] stepRows;
  public final long[] stepNanos;
  public final Set<String> notes = new LinkedHashSet<>();
  public int failedStep = -1;
  public long pieces;
  public long completedPieces;
  public long recordsRead;
  public long shuffleBytes;
  public long spilledBytes;
  public long peakMemoryBytes;
  public long slotNanos;
  public long waitingNanos;
  public long readingNanos;
  public long computingNanos;
  public long writingNanos;

  public Counters(Stage stage) {
    this.stepRows = new long[stage.steps().size() + 1];
    this.stepNanos = new long[stepRows.length + 1];
  }

  /**
   * Reads the statistics of a {@link TaskPlan}. The executor may have cut its stage at joins that
   * did not fit, and the parts then hold the stage's steps in their order.
   */
  static Counters of(Stage stage, ExecutionStatistics run) {
    Counters counters = new Counters(stage);
    List<Stage> stages = run.plan().stages();
    boolean joins = stage.source() instanceof Source.PartitionedJoin;
    int position = joins ? -1 : 0;
    int continued = -1;
    for (int i = 0; i < run.stages().size(); i++) {
      Stage part = stages.get(i);
      StageStatistics measured = run.stages().get(i);
      if (part.id() == TaskPlan.MAIN) {
        counters.pieces = measured.parallelInputs();
        counters.completedPieces = measured.completedParallelInputs();
        counters.recordsRead = measured.recordsRead();
      }
      if (part.id() == TaskPlan.MAIN
          || (part.source() instanceof Source.PartitionedJoin join && join.probe() == continued)) {
        counters.addSteps(measured, position);
        position += part.steps().size() + 1;
        continued = part.outputShuffle();
      } else {
        counters.stepNanos[stepOf(stage, part.outputShuffle())] += measured.slotNanos();
        counters.readingNanos += measured.slotNanos();
      }
      counters.notes.addAll(measured.notes());
    }
    counters.spilledBytes = run.spilledBytes();
    counters.peakMemoryBytes = run.peakMemoryBytes();
    return counters;
  }

  /** The position of the join that builds from a shuffle, or else that of the source. */
  private static int stepOf(Stage stage, int shuffle) {
    for (int i = 0; i < stage.steps().size(); i++) {
      if (stage.steps().get(i) instanceof Step.Join join && join.build() == shuffle) {
        return i + 1;
      }
    }
    return 0;
  }

  private void addSteps(StageStatistics part, int first) {
    for (int i = Math.max(0, -first); i < part.stepRows().size(); i++) {
      stepRows[first + i] = part.stepRows().get(i);
    }
    for (int i = 0; i < part.stepNanos().size(); i++) {
      stepNanos[Math.max(0, first + i)] += part.stepNanos().get(i);
    }
    if (part.failedStep() >= 0) {
      failedStep = Math.max(0, first + part.failedStep());
    }
    waitingNanos += part.waiting().maxNanos();
    readingNanos += part.reading().maxNanos();
    computingNanos += part.computing().maxNanos();
    writingNanos += part.writing().maxNanos();
  }

  /** Adds the counters of another task of the same stage. */
  public void add(Counters task) {
    Arrays.setAll(stepRows, i -> stepRows[i] + task.stepRows[i]);
    Arrays.setAll(stepNanos, i -> stepNanos[i] + task.stepNanos[i]);
    failedStep = failedStep < 0 ? task.failedStep : failedStep;
    pieces += task.pieces;
    completedPieces += task.completedPieces;
    recordsRead += task.recordsRead;
    shuffleBytes += task.shuffleBytes;
    spilledBytes += task.spilledBytes;
    peakMemoryBytes = Math.max(peakMemoryBytes, task.peakMemoryBytes);
    slotNanos += task.slotNanos;
    waitingNanos += task.waitingNanos;
    readingNanos += task.readingNanos;
    computingNanos += task.computingNanos;
    writingNanos += task.writingNanos;
  }

  /** The rows that reached the sink. */
  public long recordsWritten() {
    return stepRows[stepRows.length - 1];
  }
}
