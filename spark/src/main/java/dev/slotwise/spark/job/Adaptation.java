package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.operator.LimitOperator;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import dev.slotwise.spark.task.Outlet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs one planned stage as the stages that its inputs' real sizes call for. It is cut before each
 * step that is only right if one task sees all rows, or all rows of a key.
 */
final class Adaptation {
  /** A sort's sample, from all tasks together. */
  private static final int SAMPLES = 2048;

  private static final int FEWEST_SAMPLES = 8;

  /** The rows of a result are on their way to the driver anyway. */
  private static final int RESULT_FACTOR = 8;

  private final Run run;
  private final Delivery delivery;
  private final StagedPlan plan;
  private final Map<Integer, Exchange> inputs;
  private final Divider divider;

  /** {@code inputs} has the stage's shuffles, and gains those between the stages it becomes. */
  Adaptation(Run run, Delivery delivery, StagedPlan plan, Map<Integer, Exchange> inputs) {
    this.run = run;
    this.delivery = delivery;
    this.plan = plan;
    this.inputs = inputs;
    this.divider = new Divider(run, inputs);
  }

  /** Returns what the stage wrote, which for the result is nothing. */
  Exchange execute(Ledger.Entry entry) {
    dropLargeFilters(entry);
    Stage stage = entry.stage();
    if (stage.source() instanceof Source.Sort sort && isSortedInRanges(stage)) {
      return sort(entry, sort);
    }
    Divider.Tasks tasks = divider.divide(entry);
    // One task has these rows, and a cut would lose their order.
    boolean ordered = stage.source() instanceof Source.Sort && stage.outputShuffle() < 0;
    for (int index = 0; !ordered && index < stage.steps().size(); index++) {
      Step step = stage.steps().get(index);
      if (step instanceof Step.Join join && Joins.isDivisible(join.spec())) {
        if (isLarge(join.build()) || (join.spec().kind().tracksBuild() && tasks.count() > 1)) {
          return partition(entry, index, join);
        }
      } else if (Divider.needsAllRows(step) && tasks.count() > 1) {
        return gather(entry, index);
      }
    }
    return launch(entry, tasks, Long.MAX_VALUE);
  }

  private Exchange input(int shuffle) {
    return requireNonNull(inputs.get(shuffle));
  }

  private boolean isLarge(int build) {
    return input(build).weight() > run.tuning.broadcastLimit();
  }

  private void dropLargeFilters(Ledger.Entry entry) {
    Stage stage = entry.stage();
    if (stage.source() instanceof Source.TableScan scan) {
      entry.replace(
          stage.withSource(
              scan.withJoinFilters(
                  scan.joinFilters().stream()
                      .filter(filter -> !isLarge(filter.build()))
                      .toList())));
    }
  }

  /** Whether a stage is a sort whose tasks' rows, one task after another, are the result. */
  private static boolean isSortedInRanges(Stage stage) {
    return stage.outputShuffle() < 0
        && stage.steps().stream()
            .noneMatch(step -> step instanceof Step.Join || step instanceof Step.Limit);
  }

  private Exchange sort(Ledger.Entry entry, Source.Sort sort) {
    Exchange rows = input(sort.shuffle());
    // Dividing the rows costs a pass over them, which only a sort of some size repays.
    if (rows.weight() <= run.tuning.taskSize() / 8) {
      return launch(entry, divider.divide(entry), Long.MAX_VALUE);
    }
    List<Integer> keys = sort.keys().stream().map(SortKey::column).toList();
    Ledger.Entry ranges = repartition(entry, sort.shuffle(), keys);
    int divided = ranges.stage().outputShuffle();
    entry.replace(entry.stage().withSource(new Source.Sort(divided, sort.keys())));
    ranges.note("The rows were divided into ranges of the sort's keys, for several tasks to sort.");
    Divider.Tasks tasks = divider.divide(ranges);
    Outlet outlet = new Outlet.Shuffled(new Outlet.Ranged(sort.keys(), rows.sample()), 0, 0);
    inputs.put(
        divided,
        new Launcher(run, ranges, inputs, tasks).shuffle(unused -> outlet, Long.MAX_VALUE));
    return launch(entry, divider.divide(entry), Long.MAX_VALUE);
  }

  /** Adds a stage that only moves a shuffle's rows into other partitions. */
  private Ledger.Entry repartition(Ledger.Entry reader, int shuffle, List<Integer> keys) {
    return reader.addBefore(
        new Stage(
            run.ledger.newStageId(),
            new Source.Read(shuffle),
            List.of(),
            new Sink.ToShuffle(run.ledger.newShuffleId(), keys),
            List.of((double) input(shuffle).rows()),
            input(shuffle).types));
  }

  private Exchange partition(Ledger.Entry entry, int index, Step.Join join) {
    JoinSpec spec = join.spec();
    Ledger.Entry moving =
        input(join.build()).keys.equals(Joins.buildKeys(spec))
            ? null
            : repartition(entry, join.build(), Joins.buildKeys(spec));
    int build = moving == null ? join.build() : moving.stage().outputShuffle();
    Sink.ToShuffle probe = new Sink.ToShuffle(run.ledger.newShuffleId(), Joins.probeKeys(spec));
    Ledger.Entry rest =
        split(
            entry,
            index,
            probe,
            new Source.PartitionedJoin(spec, probe.shuffle(), build),
            index + 1);
    rest.note(
        isLarge(join.build())
            ? "The join's build side has %s, more than spark.slotwise.broadcastLimit, so it is joined in parts."
                .formatted(ByteSize.format(input(join.build()).weight()))
            : "The join returns rows of its build side, so each of those goes to one task.");
    if (moving != null) {
      inputs.put(build, execute(moving));
    }
    inputs.put(probe.shuffle(), execute(entry));
    return execute(rest);
  }

  /** Has one task do the steps from {@code index} on. No task passes on more than a LIMIT wants. */
  private Exchange gather(Ledger.Entry entry, int index) {
    Step step = entry.stage().steps().get(index);
    Sink.ToShuffle all = new Sink.ToShuffle(run.ledger.newShuffleId(), List.of());
    Divider.Tasks tasks = divider.divide(entry);
    long wanted =
        step instanceof Step.Limit limit
            ? LimitOperator.end(
                run.rowCount(limit.offset(), "OFFSET"), run.rowCount(limit.count(), "LIMIT"))
            : Long.MAX_VALUE;
    Ledger.Entry rest = split(entry, index, all, new Source.Read(all.shuffle()), index);
    if (wanted < Long.MAX_VALUE) {
      entry.replace(limited(entry.stage(), wanted));
    }
    inputs.put(all.shuffle(), launch(entry, tasks, wanted));
    return execute(rest);
  }

  private static Stage limited(Stage stage, long count) {
    Step limit =
        new Step.Limit(new Expr.Literal(0L, Type.INT64), new Expr.Literal(count, Type.INT64));
    double rows = Math.min((double) count, stage.estimatedOutputRows());
    return new Stage(
        stage.id(),
        stage.source(),
        Stream.concat(stage.steps().stream(), Stream.of(limit)).toList(),
        stage.sink(),
        Stream.concat(stage.estimatedRows().stream(), Stream.of(rows)).toList(),
        stage.outputTypes());
  }

  /** Ends a stage before step {@code index}, and adds one that goes on from step {@code resume}. */
  private Ledger.Entry split(Ledger.Entry entry, int index, Sink sink, Source source, int resume) {
    Stage stage = entry.stage();
    List<Type> types = sourceTypes(stage.source());
    for (Step step : stage.steps().subList(0, index)) {
      types = step.outputTypes(types);
    }
    entry.replace(stage.before(index, sink, types));
    return entry.addAfter(stage.from(resume, run.ledger.newStageId(), source));
  }

  private List<Type> sourceTypes(Source source) {
    return source.types(shuffle -> input(shuffle).types);
  }

  /** Runs a stage as it stands, until all tasks are done or they have made {@code wanted} rows. */
  private Exchange launch(Ledger.Entry entry, Divider.Tasks tasks, long wanted) {
    Stage stage = entry.stage();
    Launcher launcher = new Launcher(run, entry, inputs, tasks);
    if (!(stage.sink() instanceof Sink.ToShuffle sink)) {
      long handed = RESULT_FACTOR * run.tuning.driverLimit();
      delivery.deliver(
          launcher,
          entry,
          count -> new Outlet.Shuffled(new Outlet.Hashed(List.of()), handed / count, 0));
      return Exchange.of(stage, List.of());
    }
    long handed =
        isBroadcast(sink) ? run.tuning.broadcastLimit() / writers(sink) : run.tuning.driverLimit();
    boolean sampled =
        plan.stages().stream()
            .anyMatch(
                reader ->
                    reader.source() instanceof Source.Sort sort
                        && sort.shuffle() == sink.shuffle()
                        && isSortedInRanges(reader));
    return launcher.shuffle(
        count ->
            new Outlet.Shuffled(
                new Outlet.Hashed(sink.keys()),
                handed / count,
                sampled ? Math.max(FEWEST_SAMPLES, SAMPLES / count) : 0),
        wanted);
  }

  /** Whether a shuffle is a build side that was not partitioned from the start. */
  private boolean isBroadcast(Sink.ToShuffle sink) {
    return sink.keys().isEmpty()
        && plan.stages().stream()
            .flatMap(stage -> stage.steps().stream())
            .anyMatch(step -> step instanceof Step.Join join && join.build() == sink.shuffle());
  }

  private long writers(Sink.ToShuffle sink) {
    return plan.stages().stream().filter(stage -> stage.outputShuffle() == sink.shuffle()).count();
  }
}
