package dev.slotwise.exec.run;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.operator.FilterOperator;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.KeyFilter;
import dev.slotwise.exec.operator.LimitOperator;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.ProjectOperator;
import dev.slotwise.exec.operator.RowsInput;
import dev.slotwise.exec.operator.ScanInput;
import dev.slotwise.exec.operator.SeriesInput;
import dev.slotwise.exec.operator.ShuffleInput;
import dev.slotwise.exec.operator.ShuffleSink;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.TableSink;
import dev.slotwise.exec.operator.UnnestOperator;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.operator.aggregate.MergeAggregateInput;
import dev.slotwise.exec.operator.aggregate.PartialAggregateOperator;
import dev.slotwise.exec.operator.join.JoinOperator;
import dev.slotwise.exec.operator.join.JoinTable;
import dev.slotwise.exec.operator.join.PartitionedJoinInput;
import dev.slotwise.exec.operator.join.Probing;
import dev.slotwise.exec.operator.sort.SharedBar;
import dev.slotwise.exec.operator.sort.SortInput;
import dev.slotwise.exec.operator.sort.TopNOperator;
import dev.slotwise.exec.operator.window.TopPerGroupOperator;
import dev.slotwise.exec.operator.window.WindowInput;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleWriter;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Turns a stage's records into the objects that run it. */
final class Pipelines {
  /** What a row may cost a worker at the very most, for claims on small inputs. */
  private static final int BYTES_PER_VALUE = 64;

  private static final long LEAST_CLAIM = 64 << 10;

  private final Job job;
  private final IntFunction<Shuffle> shuffles;
  private final IntFunction<JoinTable> tables;

  /** Both functions take the id of a shuffle. */
  Pipelines(Job job, IntFunction<Shuffle> shuffles, IntFunction<JoinTable> tables) {
    this.job = job;
    this.shuffles = shuffles;
    this.tables = tables;
  }

  Input input(Stage stage, StageContext context) {
    Source source = stage.source();
    if (source instanceof Source.TableScan scan) {
      List<KeyFilter> filters =
          scan.joinFilters().stream()
              .map(filter -> tables.apply(filter.build()).filter(filter.key()))
              .toList();
      return new ScanInput(
          scan,
          job.request.tables().get(scan.table()),
          filters,
          Thresholds.of(stage),
          job.environment);
    }
    if (source instanceof Source.Rows rows) {
      return new RowsInput(rows);
    }
    if (source instanceof Source.Series series) {
      return new SeriesInput(series, job.environment);
    }
    if (source instanceof Source.Read read) {
      Shuffle shuffle = shuffles.apply(read.shuffle());
      List<Range> ranges =
          read.partitions().stream()
              .map(partition -> shuffle.range(partition, partition + 1))
              .toList();
      return new ShuffleInput(
          shuffle.types(), ranges.isEmpty() ? List.of(shuffle.all()) : ranges, context);
    }
    if (source instanceof Source.Recursion recursion) {
      return input(stage.withSource(new Source.Read(recursion.all())), context);
    }
    if (source instanceof Source.MergeAggregate merge) {
      List<Integer> divided = merge.divided().shuffles();
      return new MergeAggregateInput(
          merge,
          shuffles.apply(merge.shuffle()),
          merge.divided().partitions(),
          divided.isEmpty() ? null : shuffles.apply(divided.get(0)),
          context);
    }
    if (source instanceof Source.Analytic analytic) {
      return new WindowInput(shuffles.apply(analytic.shuffle()), analytic.window(), context);
    }
    if (source instanceof Source.Sort sort) {
      return new SortInput(shuffles.apply(sort.shuffle()), sort.keys(), context);
    }
    Source.PartitionedJoin join = (Source.PartitionedJoin) source;
    List<Integer> divided = join.divided().shuffles();
    return new PartitionedJoinInput(
        join.spec(),
        sides(join.probe(), join.build()),
        join.divided().partitions(),
        divided.isEmpty() ? null : sides(divided.get(0), divided.get(1)),
        context);
  }

  private PartitionedJoinInput.Sides sides(int probe, int build) {
    return new PartitionedJoinInput.Sides(shuffles.apply(probe), shuffles.apply(build));
  }

  Pipeline pipeline(Stage stage, Input input, StageContext context) {
    Budgets budgets = context.budgets();
    List<Function<WorkerContext, Operator>> operators = new ArrayList<>();
    List<Type> types = stage.source().types(shuffle -> shuffles.apply(shuffle).types());
    long columns = types.size();
    long stateBytes = 0;
    for (Step step : stage.steps()) {
      operators.add(operator(step, types, input, context));
      types = step.outputTypes(types);
      columns += types.size();
      if (step instanceof Step.PartialAggregate aggregate && !aggregate.keys().isEmpty()) {
        stateBytes += PartialAggregateOperator.workingBytes(budgets);
      } else if (step instanceof Step.TopN || step instanceof Step.TopPerGroup) {
        stateBytes += TopNOperator.workingBytes(budgets);
      }
    }
    TableWriter writer = job.request.writer();
    if (stage.sink() instanceof Sink.ToShuffle sink) {
      Shuffle shuffle = shuffles.apply(sink.shuffle());
      int[] keys = sink.keys().stream().mapToInt(Integer::intValue).toArray();
      int level =
          stage.source() instanceof Source.Read read && !read.partitions().isEmpty() ? 1 : 0;
      operators.add(worker -> new ShuffleSink(shuffle, keys, level, context));
      stateBytes += ShuffleWriter.workingBytes(budgets);
    } else if (writer != null) {
      operators.add(worker -> new TableSink(writer, context));
      stateBytes += writer.partBytes();
    } else {
      operators.add(worker -> new ResultSink(job.results, stage.outputTypes(), worker));
    }
    double rows = Math.max((double) input.rows(), Collections.max(stage.estimatedRows()));
    long mostBytes = stateBytes + columns * 8 * Batch.CAPACITY;
    long claim =
        LEAST_CLAIM
            + input.workerBytes()
            + (long) Math.min((double) mostBytes, rows * (columns + 1) * BYTES_PER_VALUE);
    boolean computes =
        input instanceof MergeAggregateInput
            || input instanceof SortInput
            || input instanceof WindowInput
            || input instanceof PartitionedJoinInput;
    return new Pipeline(input::newCursor, operators, claim, computes);
  }

  private Function<WorkerContext, Operator> operator(
      Step step, List<Type> input, Input source, StageContext context) {
    if (step instanceof Step.Filter filter) {
      return worker -> new FilterOperator(filter.condition(), job.environment);
    }
    if (step instanceof Step.Project project) {
      return worker -> new ProjectOperator(List.of(project.columns()), context);
    }
    if (step instanceof Step.Unnest unnest) {
      return worker -> new UnnestOperator(unnest, input, context.account());
    }
    if (step instanceof Step.Expand expand) {
      return worker -> new ProjectOperator(expand.projections(), context);
    }
    if (step instanceof Step.PartialAggregate aggregate) {
      return worker -> new PartialAggregateOperator(aggregate, input, context);
    }
    if (step instanceof Step.Join join) {
      Probing probing = new Probing(tables.apply(join.build()));
      return worker -> new JoinOperator(probing, worker);
    }
    if (step instanceof Step.TopPerGroup top) {
      return worker -> new TopPerGroupOperator(top, input, context);
    }
    if (step instanceof Step.TopN top) {
      long wanted =
          LimitOperator.end(
              context.rowCount(top.offset(), "OFFSET"), context.rowCount(top.count(), "LIMIT"));
      SharedBar bar =
          source instanceof ScanInput scan && scan.threshold() instanceof SharedBar own
              ? own
              : null;
      return worker -> new TopNOperator(input, top.keys(), wanted, bar, context);
    }
    Step.Limit limit = (Step.Limit) step;
    long offset = context.rowCount(limit.offset(), "OFFSET");
    long count = context.rowCount(limit.count(), "LIMIT");
    AtomicLong seen = new AtomicLong();
    return worker -> new LimitOperator(seen, offset, count);
  }

  /**
   * One worker for each slot that has a piece to take. A stage that only hands stored rows to the
   * caller gets one, which is as fast as the caller can read and keeps the rows in their order.
   */
  int workerCount(Stage stage, Input input) {
    boolean unfiltered =
        stage.source() instanceof Source.Series
            || (stage.source() instanceof Source.TableScan scan && scan.filter().equals(Expr.TRUE));
    if (unfiltered
        && stage.outputShuffle() < 0
        && job.request.writer() == null
        && stage.steps().stream().allMatch(Pipelines::computesNothing)) {
      return 1;
    }
    return (int) Math.max(1, Math.min(job.width, input.pieces().count()));
  }

  private static boolean computesNothing(Step step) {
    return step instanceof Step.Limit
        || (step instanceof Step.Project project
            && project.columns().stream().allMatch(Expr.Column.class::isInstance));
  }
}
