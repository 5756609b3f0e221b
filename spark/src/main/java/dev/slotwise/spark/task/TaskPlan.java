package dev.slotwise.spark.task;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The plan that one task runs: its stage, behind stages that load its feeds into shuffles of this
 * process. The executor then builds join tables, filters scans and spills as it always does.
 */
final class TaskPlan {
  /** The id of the stage that has the task's own steps, or the first of them. */
  static final int MAIN = 0;

  private final Map<Integer, Feed> feeds;
  private final List<Table> tables = new ArrayList<>();
  private final List<Stage> stages = new ArrayList<>();
  private int lastShuffle;

  /** {@code table} is what a scan reads, unless a feed has its rows. */
  TaskPlan(Stage stage, @Nullable Table table, Map<Integer, Feed> feeds) {
    this.feeds = feeds;
    this.lastShuffle = feeds.keySet().stream().mapToInt(id -> id).max().orElse(0) + 2;
    List<Step> steps = new ArrayList<>(stage.steps());
    List<Double> estimates = new ArrayList<>(stage.estimatedRows());
    if (stage.source() instanceof Source.PartitionedJoin join) {
      steps.add(0, new Step.Join(join.spec(), join.build()));
      estimates.add(0, (double) feed(join.probe()).rows());
    }
    Set<Integer> builds = new HashSet<>();
    for (Step step : steps) {
      if (step instanceof Step.Join join && builds.add(join.build())) {
        load(join.build(), List.of());
      }
    }
    Source source =
        stage.source() instanceof Source.TableScan scan
            ? scan(scan, table, builds)
            : source(stage.source());
    stages.add(
        new Stage(
            MAIN,
            source,
            List.copyOf(steps),
            new Sink.ToResult(),
            List.copyOf(estimates),
            stage.outputTypes()));
  }

  StagedPlan plan() {
    return new StagedPlan(List.copyOf(stages), List.of());
  }

  List<Table> tables() {
    return tables;
  }

  private Feed feed(int shuffle) {
    return requireNonNull(feeds.get(shuffle));
  }

  private Source source(Source source) {
    if (source instanceof Source.Read read) {
      return stream(read.shuffle());
    }
    if (source instanceof Source.Recursion loop) {
      return stream(loop.all());
    }
    if (source instanceof Source.PartitionedJoin join) {
      return stream(join.probe());
    }
    if (source instanceof Source.MergeAggregate merge) {
      load(merge.shuffle(), upTo(merge.keyCount()));
    } else if (source instanceof Source.Analytic analytic) {
      load(analytic.shuffle(), analytic.window().partition());
    } else if (source instanceof Source.Sort sort) {
      load(sort.shuffle(), List.of());
    }
    return source;
  }

  private Source scan(Source.TableScan scan, @Nullable Table table, Set<Integer> builds) {
    Map<Integer, List<Integer>> keys = new TreeMap<>();
    List<Source.JoinFilter> filters = new ArrayList<>();
    for (Source.JoinFilter filter : scan.joinFilters()) {
      int key = filter.key();
      if (!builds.contains(filter.build())) {
        List<Integer> loaded = keys.computeIfAbsent(filter.build(), unused -> new ArrayList<>());
        if (!loaded.contains(key)) {
          loaded.add(key);
        }
        key = loaded.indexOf(key);
      }
      filters.add(new Source.JoinFilter(filter.column(), filter.build(), key, filter.binding()));
    }
    keys.forEach(this::loadKeys);
    if (table == null) {
      return stream(Feed.SHIPPED).withJoinFilters(filters);
    }
    tables.add(table);
    return new Source.TableScan(
        tables.size() - 1, scan.name(), scan.columns(), scan.fields(), scan.filter(), filters);
  }

  /**
   * A filter comes from a join's table, so one whose join is in a later stage gets an idle join.
   */
  private void loadKeys(int build, List<Integer> columns) {
    List<Type> types = load(build, columns, List.of());
    List<Type> probe = types.subList(0, 1);
    JoinSpec spec =
        new JoinSpec(
            JoinKind.SEMI,
            probe,
            types,
            List.of(new JoinKey(0, 0, false)),
            Expr.TRUE,
            Expr.TRUE,
            List.of(0));
    stages.add(
        new Stage(
            stages.size() + 1,
            new Source.Rows(probe, List.of()),
            List.of(new Step.Join(spec, build)),
            new Sink.ToShuffle(++lastShuffle, List.of()),
            List.of(0.0, 0.0),
            probe));
  }

  private void load(int shuffle, List<Integer> keys) {
    load(shuffle, upTo(feed(shuffle).types().size()), keys);
  }

  /** The estimate is exact, so the executor never exchanges a join's sides. */
  private List<Type> load(int shuffle, List<Integer> columns, List<Integer> keys) {
    Source.TableScan scan = stream(shuffle, columns);
    List<Type> types = Field.types(scan.fields());
    stages.add(
        new Stage(
            stages.size() + 1,
            scan,
            List.of(),
            new Sink.ToShuffle(shuffle, keys),
            List.of((double) feed(shuffle).rows()),
            types));
    return types;
  }

  private Source.TableScan stream(int shuffle) {
    return stream(shuffle, upTo(feed(shuffle).types().size()));
  }

  private Source.TableScan stream(int shuffle, List<Integer> columns) {
    Feed feed = feed(shuffle);
    tables.add(feed);
    List<Field> fields = columns.stream().map(feed.fields()::get).toList();
    return new Source.TableScan(
        tables.size() - 1, feed.name(), columns, fields, Expr.TRUE, List.of());
  }

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }
}
