package dev.slotwise.exec.run;

import dev.slotwise.exec.operator.join.JoinShape;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.Sizes;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Before an aggregation or a partitioned join starts, divides the partitions that would keep one
 * worker busy long after the others, in Repartition stages. That takes a hot key apart from the
 * keys around it. An aggregation merges the hot key's states on the way; a join then shares its
 * rows among the workers.
 */
final class SkewPlanning {
  /** Skewed means this many times the average partition. */
  private static final int FACTOR = 8;

  private static final int FEWEST_ROWS = 1 << 17;
  private static final int FEWEST_ROWS_WHEN_FORCED = 1 << 8;

  private final StageGraph graph;

  SkewPlanning(StageGraph graph) {
    this.graph = graph;
  }

  /** Returns whether it added stages that {@code run} must now wait for. */
  boolean divideSkew(StageRun run) {
    Source source = run.stage().source();
    if (source instanceof Source.MergeAggregate merge
        && merge.divided().equals(Source.Divided.NONE)) {
      List<Integer> skewed = skewed(run, List.of(merge.shuffle()));
      if (!skewed.isEmpty()) {
        List<Integer> keys = IntStream.range(0, merge.keyCount()).boxed().toList();
        int divided =
            repartition(
                run,
                merge.shuffle(),
                skewed,
                keys,
                List.of(new Step.PartialAggregate(keys, merge.calls())));
        run.replace(
            run.stage()
                .withSource(
                    new Source.MergeAggregate(
                        merge.shuffle(),
                        merge.keyCount(),
                        merge.calls(),
                        new Source.Divided(skewed, List.of(divided)))));
        return true;
      }
    } else if (source instanceof Source.PartitionedJoin join
        && join.divided().equals(Source.Divided.NONE)) {
      List<Integer> skewed = skewed(run, List.of(join.probe(), join.build()));
      if (!skewed.isEmpty()) {
        JoinShape shape = JoinShape.of(join.spec());
        List<Integer> divided =
            List.of(
                repartition(
                    run, join.probe(), skewed, JoinPlanning.list(shape.probeKeys()), List.of()),
                repartition(
                    run, join.build(), skewed, JoinPlanning.list(shape.buildKeys()), List.of()));
        run.replace(
            run.stage()
                .withSource(
                    new Source.PartitionedJoin(
                        join.spec(),
                        join.probe(),
                        join.build(),
                        new Source.Divided(skewed, divided))));
        return true;
      }
    }
    return false;
  }

  private List<Integer> skewed(StageRun run, List<Integer> shuffles) {
    List<Sizes> sizes = shuffles.stream().map(id -> graph.shuffle(id).sizes()).toList();
    long total = sizes.stream().mapToLong(Sizes::rows).sum();
    boolean forced = run.context.budgets().alwaysSpill();
    long most =
        Math.max(
            forced ? FEWEST_ROWS_WHEN_FORCED : FEWEST_ROWS,
            Math.max(FACTOR * total / Shuffle.PARTITIONS, total / (4L * run.context.slots())));
    if (sizes.get(0).partitions() == 1 || total <= most || (run.context.slots() == 1 && !forced)) {
      return List.of();
    }
    return IntStream.range(0, Shuffle.PARTITIONS)
        .filter(partition -> rows(sizes, partition) > most)
        .boxed()
        .toList();
  }

  private static long rows(List<Sizes> sizes, int partition) {
    return sizes.stream().mapToLong(side -> side.rows(partition)).sum();
  }

  /**
   * Adds a stage that divides some partitions of a shuffle, and returns the shuffle that it writes.
   */
  private int repartition(
      StageRun reader, int id, List<Integer> partitions, List<Integer> keys, List<Step> steps) {
    Shuffle shuffle = graph.shuffle(id);
    long rows = partitions.stream().mapToLong(shuffle.sizes()::rows).sum();
    Sink.ToShuffle sink = new Sink.ToShuffle(graph.newShuffleId(), keys);
    Stage stage =
        new Stage(
            graph.newStageId(),
            new Source.Read(id, partitions),
            steps,
            sink,
            Collections.nCopies(steps.size() + 1, (double) rows),
            shuffle.types());
    graph
        .addBefore(reader, stage)
        .note(
            String.format(
                Locale.ROOT,
                "Skew: %d of %d partitions held %,d of %,d rows.",
                partitions.size(),
                Shuffle.PARTITIONS,
                rows,
                shuffle.sizes().rows()));
    return sink.shuffle();
  }
}
