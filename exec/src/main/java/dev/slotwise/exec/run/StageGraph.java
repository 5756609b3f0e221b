package dev.slotwise.exec.run;

import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.shuffle.Shuffle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A job's stages as they stand, and the shuffles between them. The coordinator's lock guards it.
 */
final class StageGraph {
  private final Job job;

  /** Each stage after those that it needs. */
  private final List<StageRun> runs = new ArrayList<>();

  private final Map<Integer, List<StageRun>> writers = new HashMap<>();
  private final Map<Integer, Shuffle> shuffles = new HashMap<>();
  private final Set<Integer> readTwice = new HashSet<>();
  private int lastStage;
  private int lastShuffle;

  StageGraph(Job job) {
    this.job = job;
    Set<Integer> read = new HashSet<>();
    for (Stage stage : job.request.plan().stages()) {
      runs.add(new StageRun(stage, job));
      lastStage = Math.max(lastStage, stage.id());
      lastShuffle = Math.max(lastShuffle, stage.outputShuffle());
      if (stage.source() instanceof Source.Read source && !read.add(source.shuffle())) {
        readTwice.add(source.shuffle());
      }
      if (stage.source() instanceof Source.Recursion loop) {
        readTwice.addAll(List.of(loop.all(), loop.current(), loop.next()));
        readTwice.addAll(loop.kept());
      }
    }
    indexWriters();
  }

  private void indexWriters() {
    writers.clear();
    runs.forEach(
        run ->
            writers
                .computeIfAbsent(run.stage().outputShuffle(), unused -> new ArrayList<>())
                .add(run));
  }

  List<StageRun> runs() {
    return runs;
  }

  /** The stages that write a shuffle, or for -1 the result. */
  List<StageRun> writersOf(int shuffle) {
    return writers.getOrDefault(shuffle, List.of());
  }

  boolean isReady(StageRun run) {
    if (!run.isPending()) {
      return false;
    }
    for (int shuffle : run.needs()) {
      for (StageRun writer : writersOf(shuffle)) {
        if (!writer.isComplete()) {
          return false;
        }
      }
    }
    return true;
  }

  /** The shuffles that stages which are not complete read or write. */
  Set<Integer> neededShuffles() {
    Set<Integer> needed = new HashSet<>();
    for (StageRun run : runs) {
      if (!run.isComplete()) {
        needed.addAll(run.needs());
        needed.add(run.stage().outputShuffle());
      }
    }
    return needed;
  }

  Shuffle shuffle(int id) {
    return shuffles.computeIfAbsent(
        id,
        unused -> {
          Stage writer = writersOf(id).get(0).stage();
          Shuffle shuffle =
              job.shuffles.create(
                  writer.outputTypes(),
                  ((Sink.ToShuffle) writer.sink()).keys().isEmpty() ? 1 : Shuffle.PARTITIONS);
          if (readTwice.contains(id)) {
            shuffle.keep();
          }
          return shuffle;
        });
  }

  void closeShufflesExcept(Set<Integer> needed) {
    shuffles.forEach(
        (id, shuffle) -> {
          if (!needed.contains(id)) {
            shuffle.close();
          }
        });
    shuffles.keySet().retainAll(needed);
  }

  /** Gives the rows of shuffle {@code from} the id {@code to}, in place of those that had it. */
  void move(int from, int to) {
    shuffle(to).close();
    shuffles.put(to, shuffle(from));
    shuffles.remove(from);
  }

  /** Has a shuffle start empty when it is next written. */
  void discard(int id) {
    job.close(shuffles.remove(id));
  }

  /** Takes out some stages, and takes note of any changes to the sinks of the others. */
  void remove(Collection<StageRun> stages) {
    runs.removeAll(stages);
    indexWriters();
  }

  int newStageId() {
    return ++lastStage;
  }

  int newShuffleId() {
    return ++lastShuffle;
  }

  StageRun addBefore(StageRun next, Stage stage) {
    return add(runs.indexOf(next), stage);
  }

  StageRun addAfter(StageRun previous, Stage stage) {
    return add(runs.indexOf(previous) + 1, stage);
  }

  private StageRun add(int index, Stage stage) {
    StageRun run = new StageRun(stage, job);
    runs.add(index, run);
    indexWriters();
    return run;
  }

  StagedPlan plan() {
    return new StagedPlan(runs.stream().map(StageRun::stage).toList(), job.request.plan().output());
  }
}
