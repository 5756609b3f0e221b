package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.operator.Bounds;
import dev.slotwise.exec.operator.SeriesInput;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.spark.task.Feed;
import dev.slotwise.spark.wire.Assignment;
import dev.slotwise.spark.wire.Intake;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Divides the source of a stage among tasks, by the sizes that have been measured. */
final class Divider {
  /** The most tasks of a stage whose reports are all kept, and which reads no series. */
  static final int MOST_TASKS = 10_000;

  /** What the driver holds on its heap at once of a table that it ships. */
  private static final long SHIPMENT_BYTES = 32 << 20;

  /** A partition of this many times a task's share is worth dividing. */
  private static final double SKEW = 1.5;

  private static final int RESULT_ROW_BYTES = 16;

  /** At least one. They are asked for in ascending order, each once, and perhaps not all. */
  interface Tasks extends AutoCloseable {
    long count();

    Assignment get(long task);

    @Override
    default void close() {}
  }

  private record Listed(List<Assignment> all) implements Tasks {
    @Override
    public long count() {
      return all.size();
    }

    @Override
    public Assignment get(long task) {
      return all.get((int) task);
    }
  }

  private final Run run;
  private final Map<Integer, Exchange> inputs;

  Divider(Run run, Map<Integer, Exchange> inputs) {
    this.run = run;
    this.inputs = inputs;
  }

  /** Whether a step is right only if one task sees all of the stage's rows. */
  static boolean needsAllRows(Step step) {
    return step instanceof Step.Limit
        || (step instanceof Step.Join join
            && join.spec().kind().tracksBuild()
            && !Joins.isDivisible(join.spec()));
  }

  /** It reads no rows and holds nothing until a task is asked for. */
  Tasks divide(Ledger.Entry entry) {
    Stage stage = entry.stage();
    Source source = stage.source();
    if (source instanceof Source.TableScan scan) {
      return scan(entry, scan);
    }
    if (source instanceof Source.Series series) {
      return series(stage, series);
    }
    if (source instanceof Source.Rows) {
      return new Listed(List.of(new Assignment(source, null, Map.of())));
    }
    if (source instanceof Source.PartitionedJoin join) {
      return partitions(
          entry, List.of(join.probe(), join.build()), !join.spec().kind().tracksBuild());
    }
    int shuffle = source.shuffles().get(0);
    boolean anyRows = source instanceof Source.Read || source instanceof Source.Recursion;
    boolean whole =
        anyRows
            ? !stage.steps().isEmpty() && needsAllRows(stage.steps().get(0))
            : input(shuffle).keys.isEmpty();
    return whole
        ? new Listed(List.of(assignment(source, List.of(shuffle), Exchange.Cut.ALL)))
        : partitions(entry, List.of(shuffle), anyRows);
  }

  private Exchange input(int shuffle) {
    return requireNonNull(inputs.get(shuffle));
  }

  /** A task's part of a result waits whole until the task ends, so it counts like input. */
  private long wanted(Stage stage, double bytes) {
    double result = stage.outputShuffle() < 0 ? stage.estimatedOutputRows() * RESULT_ROW_BYTES : 0;
    return run.tuning.tasks(
        Math.max(bytes, result), Collections.max(stage.estimatedRows()), run.dispatch.cores());
  }

  private Tasks scan(Ledger.Entry entry, Source.TableScan scan) {
    Table table = run.job.request().tables().get(scan.table());
    TableStatistics statistics = table.statistics();
    double bytes = (double) statistics.rows();
    for (int column : scan.columns()) {
      double least = (double) statistics.rows() * table.fields().get(column).type().maxWidth();
      bytes += Math.max(least, (double) statistics.columns().get(column).bytes());
    }
    long wanted = wanted(entry.stage(), bytes);
    Portable portable = table.portable();
    if (portable == null) {
      long count =
          Math.min(
              statistics.rows() / Batch.CAPACITY + 1,
              Math.max(wanted, (long) (bytes / SHIPMENT_BYTES)));
      return new Shipment(run, entry, scan, table, (int) Math.min(MOST_TASKS, count));
    }
    List<ColumnRange> ranges =
        Bounds.ranges(run.job.environment().bind(scan.filter()), scan.columns());
    List<Portable.Share> shares =
        portable.divide((int) Math.min(MOST_TASKS, wanted), scan.columns(), ranges);
    if (shares.isEmpty()) {
      Intake none = new Intake(Field.types(scan.fields()), 0, List.of());
      return new Listed(List.of(new Assignment(scan, null, Map.of(Feed.SHIPPED, none))));
    }
    return new Listed(shares.stream().map(share -> new Assignment(scan, share, Map.of())).toList());
  }

  /** A series may be endless for all purposes, so tasks that can stop early get small parts. */
  private Tasks series(Stage stage, Source.Series series) {
    Environment environment = run.job.environment();
    long rows = new SeriesInput(series, environment).rows();
    boolean mayStop =
        (stage.outputShuffle() < 0 && run.job.request().writer() == null)
            || stage.steps().stream().anyMatch(Step.Limit.class::isInstance);
    long wanted =
        Math.min(wanted(stage, (double) rows * Long.BYTES), mayStop ? Long.MAX_VALUE : MOST_TASKS);
    if (rows <= 1 || wanted == 1) {
      return new Listed(List.of(new Assignment(series, null, Map.of())));
    }
    long each = (rows - 1) / wanted + 1;
    long count = (rows - 1) / each + 1;
    long start = (Long) requireNonNull(environment.evaluate(series.start()));
    long step = (Long) requireNonNull(environment.evaluate(series.step()));
    return new Tasks() {
      @Override
      public long count() {
        return count;
      }

      @Override
      public Assignment get(long task) {
        long first = start + task * each * step;
        Expr last =
            task == count - 1
                ? series.stop()
                : new Expr.Literal(first + (each - 1) * step, Type.INT64);
        return new Assignment(
            new Source.Series(new Expr.Literal(first, Type.INT64), last, series.step()),
            null,
            Map.of());
      }
    };
  }

  /**
   * Groups adjacent partitions into tasks of about equal size. With {@code divisible}, the rows
   * that the first shuffle has in a hot partition may go to several tasks.
   */
  private Tasks partitions(Ledger.Entry entry, List<Integer> shuffles, boolean divisible) {
    Stage stage = entry.stage();
    Exchange first = input(shuffles.get(0));
    long total = shuffles.stream().mapToLong(id -> input(id).weight()).sum();
    double share = (double) total / Math.min(MOST_TASKS, wanted(stage, (double) total));
    List<Exchange.Cut> cuts = new ArrayList<>();
    int from = 0;
    double filled = 0;
    for (int partition = 0; partition < Shuffle.PARTITIONS; partition++) {
      int parts = (int) Math.min(first.mostParts(), Math.ceil(first.weight(partition) / share));
      if (divisible && first.weight(partition) > SKEW * share && parts > 1) {
        cuts.add(new Exchange.Cut(from, partition, 0, 1));
        for (int part = 0; part < parts; part++) {
          cuts.add(new Exchange.Cut(partition, partition + 1, part, parts));
        }
        if (shuffles.size() > 1 && first.weight(partition) > 8.0 * total / Shuffle.PARTITIONS) {
          entry.note(
              "Skew: the probe rows of a hot partition were shared among %d tasks."
                  .formatted(parts));
        }
        from = partition + 1;
        continue;
      }
      for (int id : shuffles) {
        filled += (double) input(id).weight(partition);
      }
      if (filled >= share && total > 0) {
        cuts.add(new Exchange.Cut(from, partition + 1, 0, 1));
        from = partition + 1;
        filled %= share;
      }
    }
    cuts.add(new Exchange.Cut(from, Shuffle.PARTITIONS, 0, 1));
    List<Assignment> all =
        cuts.stream().map(cut -> assignment(stage.source(), shuffles, cut)).toList();
    List<Assignment> useful =
        all.stream()
            .filter(task -> task.intakes().values().stream().anyMatch(intake -> intake.rows() > 0))
            .toList();
    return new Listed(useful.isEmpty() ? all.subList(0, 1) : useful);
  }

  private Assignment assignment(Source source, List<Integer> shuffles, Exchange.Cut cut) {
    Map<Integer, Intake> intakes = new HashMap<>();
    shuffles.forEach(
        id -> intakes.put(id, input(id).intake(intakes.isEmpty() ? cut : cut.whole())));
    return new Assignment(source, null, intakes);
  }
}
