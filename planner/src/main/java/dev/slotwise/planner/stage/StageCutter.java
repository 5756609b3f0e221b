package dev.slotwise.planner.stage;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.operator.join.JoinShape;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a tree into stages. A stage ends where all rows are needed before any can go on: at a join's
 * build side, an aggregation or a sort.
 */
public final class StageCutter {
  private static final Expr ZERO = new Expr.Literal(0L, Type.INT64);

  private static final double MOST_LASTING_ROWS = 2e6;

  private final SharedSubtrees shared;
  private final Map<Integer, Integer> sharedShuffles = new HashMap<>();
  private final List<Table> tables = new ArrayList<>();
  private final List<Closed> closed = new ArrayList<>();
  private int shuffles;

  /** The recursion whose step is being cut. */
  private @Nullable Loop loop;

  /** The shuffles of a {@link Source.Recursion}, as far as they are known. */
  private record Loop(int all, int current, List<Integer> kept, List<Integer> tables) {}

  private record Closed(Flow.Branch branch, Sink sink, List<Type> types) {}

  private StageCutter(Relation root) {
    this.shared = new SharedSubtrees(root);
  }

  public static CutPlan cut(Relation root, List<Field> output) {
    StageCutter cutter = new StageCutter(root);
    cutter.close(cutter.flow(root), new Sink.ToResult());
    return new CutPlan(new StagedPlan(cutter.stages(), output), List.copyOf(cutter.tables));
  }

  /**
   * A join's build side is cut before its probe side, so every stage comes after those it needs.
   */
  private List<Stage> stages() {
    List<Stage> stages = new ArrayList<>();
    for (Closed stage : closed) {
      stages.add(
          new Stage(
              stages.size(),
              stage.branch.source().get(),
              stage.branch.steps(),
              stage.sink,
              stage.branch.estimates(),
              stage.types));
    }
    return List.copyOf(stages);
  }

  private void close(Flow flow, Sink sink) {
    flow.branches().forEach(branch -> closed.add(new Closed(branch, sink, flow.types())));
  }

  private int shuffle(Flow flow, List<Integer> keys) {
    int shuffle = shuffles++;
    close(flow, new Sink.ToShuffle(shuffle, keys));
    return shuffle;
  }

  /** Makes one stage of a union's branches, for a step whose workers share state. */
  private Flow single(Flow flow, Relation relation) {
    if (flow.branches().size() == 1) {
      return flow;
    }
    Source read = new Source.Read(shuffle(flow, List.of()));
    return Flow.from(() -> read, relation, flow.lineage());
  }

  private static Flow read(int shuffle, Relation relation) {
    return Flow.from(
        () -> new Source.Read(shuffle), relation, Lineage.none(relation.types().size()));
  }

  private Flow flow(Relation relation) {
    Loop around = loop;
    if (around != null && !shared.varies(relation) && shared.isCostly(relation)) {
      loop = null;
      int kept = shuffle(flow(relation), List.of());
      loop = around;
      around.kept().add(kept);
      return read(kept, relation);
    }
    int id = shared.idOf(relation);
    if (id < 0) {
      return compute(relation);
    }
    Integer shuffle = sharedShuffles.get(id);
    if (shuffle == null) {
      Flow flow = compute(relation);
      if (flow.ordered()) {
        // A shuffle would lose the order, so each use sorts for itself.
        return flow;
      }
      shuffle = shuffle(flow, List.of());
      sharedShuffles.put(id, shuffle);
    }
    return read(shuffle, relation);
  }

  private Flow compute(Relation relation) {
    if (relation instanceof Relation.Read read) {
      return scan(read, Expr.TRUE, read);
    }
    if (relation instanceof Relation.Rows rows) {
      return Flow.from(
          () -> new Source.Rows(rows.types(), rows.values()),
          rows,
          Lineage.none(rows.types().size()));
    }
    if (relation instanceof Relation.Series series) {
      return Flow.from(
          () -> new Source.Series(series.start(), series.stop(), series.step()),
          series,
          Lineage.none(1));
    }
    if (relation instanceof Relation.Filter filter) {
      if (filter.input() instanceof Relation.Read read) {
        return scan(read, filter.condition(), filter);
      }
      Flow input = flow(filter.input());
      return input.then(new Step.Filter(filter.condition()), filter.rows(), input.lineage());
    }
    if (relation instanceof Relation.Project project) {
      Flow input = flow(project.input());
      return isIdentity(project)
          ? input
          : input.then(
              new Step.Project(project.columns()),
              project.rows(),
              input.lineage().project(project.columns()));
    }
    if (relation instanceof Relation.Unnest unnest) {
      return flow(unnest.input())
          .then(unnest.step(), unnest.rows(), Lineage.none(unnest.types().size()));
    }
    if (relation instanceof Relation.Expand expand) {
      return flow(expand.input())
          .then(
              new Step.Expand(expand.projections()),
              expand.rows(),
              Lineage.none(expand.types().size()));
    }
    if (relation instanceof Relation.Aggregate aggregate) {
      return aggregate(aggregate, Long.MAX_VALUE);
    }
    if (relation instanceof Relation.Join join) {
      return loop == null ? join(join) : joinInRound(join, loop);
    }
    if (relation instanceof Relation.Recursion recursion) {
      return recursion(recursion);
    }
    if (relation instanceof Relation.Earlier earlier) {
      return read(
          earlier.all() ? requireNonNull(loop).all() : requireNonNull(loop).current(), earlier);
    }
    if (relation instanceof Relation.Once once) {
      Flow input = flow(once.input());
      return new Flow(input.branches(), input.types(), input.lineage(), false);
    }
    if (relation instanceof Relation.Analytic analytic) {
      return analytic(analytic);
    }
    if (relation instanceof Relation.Sort sort) {
      return sort(flow(sort.input()), sort);
    }
    return relation instanceof Relation.Limit limit
        ? limit(limit)
        : union((Relation.Union) relation);
  }

  private static boolean isIdentity(Relation.Project project) {
    List<Expr> columns = project.columns();
    return columns.size() == project.input().types().size()
        && IntStream.range(0, columns.size())
            .allMatch(i -> columns.get(i) instanceof Expr.Column column && column.index() == i);
  }

  private Flow scan(Relation.Read read, Expr filter, Relation result) {
    Table table = read.table();
    if (!tables.contains(table)) {
      tables.add(table);
    }
    List<Field> fields = read.columns().stream().map(table.fields()::get).toList();
    ScanDraft scan =
        new ScanDraft(
            new Source.TableScan(
                tables.indexOf(table), table.name(), read.columns(), fields, filter, List.of()));
    return Flow.from(scan::source, result, Lineage.of(scan, fields.size()));
  }

  private Flow aggregate(Relation.Aggregate aggregate, long enough) {
    Flow input = flow(aggregate.input());
    int keyCount = aggregate.keys().size();
    List<AggregateCall> calls = aggregate.calls();
    Lineage lineage = input.lineage().aggregate(aggregate.keys(), calls.size());
    Flow partial =
        input.then(
            new Step.PartialAggregate(aggregate.keys(), calls, enough), aggregate.rows(), lineage);
    List<AggregateCall> merges =
        IntStream.range(0, calls.size())
            .mapToObj(call -> calls.get(call).merge(keyCount + call))
            .toList();
    Source merge =
        new Source.MergeAggregate(
            shuffle(partial, IntStream.range(0, keyCount).boxed().toList()), keyCount, merges);
    return Flow.from(() -> merge, aggregate, lineage);
  }

  private Flow join(Relation.Join join) {
    JoinSpec spec = join.spec();
    Flow build = flow(join.build());
    int shuffle = shuffle(build, List.of());
    Flow probe = single(flow(join.probe()), join.probe());
    for (JoinKey key : spec.keys()) {
      if (!spec.kind().keepsUnmatchedProbe()
          && !key.nullsMatch()
          && JoinShape.isNarrowInteger(spec.probeTypes().get(key.probe()))
          && JoinShape.isNarrowInteger(spec.buildTypes().get(key.build()))) {
        probe
            .lineage()
            .columns()
            .get(key.probe())
            .forEach(origin -> origin.filterBy(shuffle, key.build()));
      }
    }
    return probe.then(
        new Step.Join(spec, shuffle), join.rows(), probe.lineage().join(build.lineage(), spec));
  }

  private Flow recursion(Relation.Recursion recursion) {
    int current = shuffle(flow(recursion.seed()), List.of());
    int all = shuffle(read(current, recursion.seed()), List.of());
    Loop own = new Loop(all, current, new ArrayList<>(), new ArrayList<>());
    loop = own;
    int next = shuffle(flow(recursion.step()), List.of());
    loop = null;
    Source source =
        new Source.Recursion(
            recursion.name(),
            all,
            current,
            next,
            List.copyOf(own.kept()),
            List.copyOf(own.tables()));
    return Flow.from(() -> source, recursion, Lineage.none(recursion.types().size()));
  }

  /**
   * Builds the side that all rounds have in common, unless it is large, so that a round costs only
   * as much as its own rows. Such a table has no part in join filters, which belong to one round.
   */
  private Flow joinInRound(Relation.Join given, Loop around) {
    boolean swaps =
        given.spec().kind() != JoinKind.MARK
            && !shared.varies(given.probe())
            && given.probe().rows() <= MOST_LASTING_ROWS;
    Relation.Join join =
        swaps
            ? new Relation.Join(
                /* probe= */ given.build(),
                /* build= */ given.probe(),
                given.spec().swapped(),
                given.rows())
            : given;
    if (shared.varies(join.build()) || join.spec().kind().tracksBuild()) {
      return join(given);
    }
    int build = shuffle(flow(join.build()), List.of());
    around.tables().add(build);
    return single(flow(join.probe()), join.probe())
        .then(new Step.Join(join.spec(), build), join.rows(), Lineage.none(join.types().size()));
  }

  private Flow analytic(Relation.Analytic analytic) {
    Flow input = flow(analytic.input());
    if (analytic.top() != null) {
      input = input.then(analytic.top(), analytic.rows(), input.lineage());
    }
    List<Integer> keys = analytic.window().partition();
    Source source = new Source.Analytic(shuffle(input, keys), analytic.window());
    return Flow.from(() -> source, analytic, input.lineage().window(keys, analytic.types().size()));
  }

  private Flow sort(Flow input, Relation.Sort sort) {
    Source source = new Source.Sort(shuffle(input, List.of()), sort.keys());
    Flow.Branch branch = new Flow.Branch(() -> source, List.of(), List.of(input.rows()));
    return new Flow(List.of(branch), input.types(), input.lineage(), true);
  }

  private Flow limit(Relation.Limit limit) {
    Lineage none = Lineage.none(limit.types().size());
    Flow input;
    if (limit.input() instanceof Relation.Sort sort) {
      input =
          sort(
              flow(sort.input())
                  .then(
                      new Step.TopN(sort.keys(), limit.offset(), limit.count()),
                      limit.rows(),
                      none),
              sort);
    } else if (limit.input() instanceof Relation.Aggregate distinct
        && distinct.calls().isEmpty()
        && mayLeaveEarly(distinct.input())
        && loop == null
        && shared.idOf(distinct) < 0) {
      input = aggregate(distinct, lastRow(limit));
    } else {
      input = flow(limit.input());
      if (input.branches().size() > 1 && limit.offset().equals(ZERO)) {
        input = input.then(new Step.Limit(ZERO, limit.count()), limit.rows(), none);
      }
      input = single(input, limit.input());
    }
    return input.then(new Step.Limit(limit.offset(), limit.count()), limit.rows(), none);
  }

  /**
   * Whether one worker may stop while others go on. Those of a sort wait for each other, and those
   * of a join may take a row that was never probed for unmatched.
   */
  private static boolean mayLeaveEarly(Relation relation) {
    return relation instanceof Relation.Read
        || relation instanceof Relation.Series
        || (relation instanceof Relation.Filter filter && mayLeaveEarly(filter.input()))
        || (relation instanceof Relation.Project project && mayLeaveEarly(project.input()))
        || (relation instanceof Relation.Union union
            && union.inputs().stream().allMatch(StageCutter::mayLeaveEarly));
  }

  /** How many rows a limit reads, if literals say so. */
  private static long lastRow(Relation.Limit limit) {
    return limit.offset() instanceof Expr.Literal offset
            && offset.value() instanceof Long skipped
            && limit.count() instanceof Expr.Literal count
            && count.value() instanceof Long kept
            && skipped + kept > 0
        ? skipped + kept
        : Long.MAX_VALUE;
  }

  private Flow union(Relation.Union union) {
    List<Flow.Branch> branches = new ArrayList<>();
    Lineage lineage = Lineage.none(union.types().size());
    for (Relation input : union.inputs()) {
      Flow flow = flow(input);
      branches.addAll(flow.branches());
      lineage = lineage.union(flow.lineage());
    }
    return new Flow(branches, union.types(), lineage, false);
  }
}
