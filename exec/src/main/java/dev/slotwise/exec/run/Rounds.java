package dev.slotwise.exec.run;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Repeats the stages of a recursive query until a round gives no rows. Each round starts from the
 * stages as they were planned, so its joins are decided by its own sizes. The coordinator's lock
 * guards it.
 */
final class Rounds {
  private final StagedPlan plan;
  private final StageGraph graph;
  private final JoinPlanning joins;
  private final Map<Integer, Stage> planned = new HashMap<>();
  private final Map<Source.Recursion, Integer> counts = new HashMap<>();

  Rounds(StagedPlan plan, StageGraph graph, JoinPlanning joins) {
    this.plan = plan;
    this.graph = graph;
    this.joins = joins;
  }

  /** Returns whether a stage that is ready must first wait for another round, which is now due. */
  boolean repeatFor(StageRun reader) {
    if (!(reader.stage().source() instanceof Source.Recursion loop)) {
      return false;
    }
    int rounds = counts.merge(loop, 1, Integer::sum);
    if (graph.shuffle(loop.next()).sizes().rows() == 0) {
      reader.note(String.format(Locale.ROOT, "The recursion ended in round %,d.", rounds));
      return false;
    }
    if (rounds > Source.Recursion.MAX_ROUNDS) {
      throw loop.endless();
    }
    if (planned.isEmpty()) {
      plan.stages().forEach(stage -> planned.put(stage.id(), stage));
    }
    graph.move(loop.next(), loop.current());
    List<StageRun> added = new ArrayList<>();
    for (StageRun run : stagesOf(loop)) {
      if (run.stage().outputShuffle() != loop.all()) {
        graph.discard(run.stage().outputShuffle());
      }
      Stage original = planned.get(run.stage().id());
      if (original == null) {
        reader.inherit(run);
        added.add(run);
      } else {
        run.repeat(original);
      }
    }
    graph.remove(added);
    return true;
  }

  /** The stages that have led to the end of a round, other than those whose work lasts. */
  private List<StageRun> stagesOf(Source.Recursion loop) {
    Set<Integer> seen = new HashSet<>(loop.kept());
    seen.addAll(List.of(loop.current(), loop.all(), loop.next()));
    loop.tables().stream().filter(joins::hasTable).forEach(seen::add);
    List<StageRun> stages = new ArrayList<>(graph.writersOf(loop.next()));
    stages.addAll(graph.writersOf(loop.all()));
    for (int i = 0; i < stages.size(); i++) {
      for (int shuffle : stages.get(i).needs()) {
        if (seen.add(shuffle)) {
          stages.addAll(graph.writersOf(shuffle));
        }
      }
    }
    return stages;
  }
}
