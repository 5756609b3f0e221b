package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.store.ColumnCache;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.internal.explain.StageNames;
import dev.slotwise.spark.task.Feed;
import dev.slotwise.spark.task.Fragment;
import dev.slotwise.spark.task.Outlet;
import dev.slotwise.spark.task.Report;
import dev.slotwise.spark.task.TaskRun;
import dev.slotwise.spark.wire.Assignment;
import dev.slotwise.spark.wire.Dispatch;
import dev.slotwise.spark.wire.Intake;
import dev.slotwise.spark.wire.StageTask;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the tasks of one stage, a wave at a time, and counts each of them once. */
final class Launcher {
  /** The driver keeps what it makes itself only up to this many times its limit. */
  private static final int GROWTH = 8;

  private final Run run;
  private final Ledger.Entry entry;
  private final Stage stage;
  private final Map<Integer, Exchange> inputs;
  private final Divider.Tasks tasks;
  private final Fragment fragment;
  private final @Nullable Table table;
  private final Map<Integer, Intake> builds = new HashMap<>();
  private long launched;

  Launcher(Run run, Ledger.Entry entry, Map<Integer, Exchange> inputs, Divider.Tasks tasks) {
    this.run = run;
    this.entry = entry;
    this.stage = entry.stage();
    this.inputs = inputs;
    this.tasks = tasks;
    this.fragment = Fragment.of(stage, run.job.request());
    this.table =
        stage.source() instanceof Source.TableScan scan
            ? run.job.request().tables().get(scan.table())
            : null;
    for (int id : stage.shuffles()) {
      if (table != null || !stage.source().shuffles().contains(id)) {
        builds.put(id, input(id).intake(Exchange.Cut.ALL));
      }
    }
  }

  private Exchange input(int shuffle) {
    return requireNonNull(inputs.get(shuffle));
  }

  /** Does the stage's work, and records how that ended. */
  void perform(Runnable work) {
    Source source = stage.source();
    boolean keyed =
        source instanceof Source.MergeAggregate || source instanceof Source.PartitionedJoin;
    entry.begin(
        tasks.count(),
        keyed ? source.shuffles().stream().map(id -> input(id).spread(id)).toList() : List.of());
    try (tasks) {
      work.run();
      entry.end(StageStatistics.State.COMPLETE);
    } catch (RuntimeException | Error e) {
      if (!run.isStopped()) {
        entry.end(StageStatistics.State.FAILED);
      }
      throw e;
    }
  }

  /**
   * Runs all tasks at once, or if only {@code wanted} rows matter, in growing waves until there are
   * that many. {@code outlet} is told the size of each wave.
   */
  Exchange shuffle(IntFunction<Outlet> outlet, long wanted) {
    List<Exchange.Wave> waves = new ArrayList<>();
    perform(
        () -> {
          long size = wanted == Long.MAX_VALUE ? tasks.count() : run.dispatch.cores();
          do {
            waves.add(next(size, outlet).await());
            size = Math.min(2 * size, Divider.MOST_TASKS);
          } while (hasMore() && Exchange.of(stage, waves).rows() < wanted);
        });
    return Exchange.of(stage, waves);
  }

  boolean hasMore() {
    return launched < tasks.count();
  }

  /** Starts up to {@code most} further tasks. */
  Flight next(long most, IntFunction<Outlet> outlets) {
    run.check();
    int count = (int) Math.min(Math.min(most, Divider.MOST_TASKS), tasks.count() - launched);
    List<Assignment> wave = new ArrayList<>();
    while (wave.size() < count) {
      wave.add(tasks.get(launched++));
    }
    Outlet outlet = outlets.apply(count);
    Flight flight = new Flight(count);
    if (!(outlet instanceof Outlet.Shuffled shuffled
        && suitsDriver(wave)
        && runHere(wave.get(0), shuffled, flight))) {
      builds.replaceAll((id, intake) -> shared(intake));
      boolean caching = table != null && ColumnCache.caches(table);
      flight.launch =
          run.dispatch.submit(
              StageNames.of(stage),
              new StageTask(
                  fragment, Map.copyOf(builds), outlet, run.tuning.memoryLimit(), caching),
              wave,
              flight::receive);
    }
    return flight;
  }

  private Intake shared(Intake intake) {
    return new Intake(
        intake.types(),
        intake.rows(),
        intake.places().stream()
            .map(
                place ->
                    place instanceof Intake.Enclosed own ? run.dispatch.share(own.blocks()) : place)
            .toList());
  }

  /** Whether a stage is one task over a few rows that the driver has, and so not worth the way. */
  private boolean suitsDriver(List<Assignment> wave) {
    if (tasks.count() > 1 || table != null || stage.source() instanceof Source.Series) {
      return false;
    }
    long weight =
        Stream.concat(builds.keySet().stream(), wave.get(0).intakes().keySet().stream())
            .mapToLong(id -> input(id).weight())
            .sum();
    return weight < run.tuning.driverLimit()
        && Stream.concat(builds.values().stream(), wave.get(0).intakes().values().stream())
            .allMatch(Intake::isEnclosed);
  }

  /** Returns false if the output turns out to be too large for the driver to keep. */
  private boolean runHere(Assignment own, Outlet.Shuffled outlet, Flight flight) {
    Map<Integer, Feed> feeds = Intake.open(builds);
    feeds.putAll(Intake.open(own.intakes()));
    long most = Math.max(outlet.handedBytes(), GROWTH * run.tuning.driverLimit());
    try (TaskRun task = new TaskRun(0, fragment, run.job.executor(), run::isStopped)) {
      task.shuffle(null, feeds, new Outlet.Shuffled(outlet.order(), most, outlet.samples()));
      if (!task.overflows()) {
        flight.receive(task.report());
      }
      return !task.overflows();
    }
  }

  /** One wave of tasks. */
  final class Flight {
    private final AtomicReferenceArray<@Nullable Report> reports;
    private Dispatch.@Nullable Launch launch;

    private Flight(int count) {
      this.reports = new AtomicReferenceArray<>(count);
    }

    /** A task's first report counts, and any other must describe the same rows. */
    private void receive(Report report) {
      try {
        Report first = reports.compareAndExchange(report.task(), null, report);
        if (first == null) {
          entry.add(report.counters());
          warn(report.warnings());
        } else if (!first.isRepeatedBy(report)) {
          run.spoil();
        }
        report.throwFailure();
      } catch (RuntimeException | Error e) {
        if (!run.isStopped()) {
          entry.end(StageStatistics.State.FAILED);
        }
        run.fail(e);
      }
    }

    private void warn(List<String> warnings) {
      Portable portable = table == null || warnings.isEmpty() ? null : table.portable();
      if (portable != null && stage.source() instanceof Source.TableScan scan) {
        portable.warn(scan.columns(), warnings);
      }
    }

    /** Waits for the tasks, and returns their reports in order. */
    List<Report> reports() {
      if (launch != null) {
        run.await(launch.done());
      }
      run.check();
      return IntStream.range(0, reports.length())
          .mapToObj(task -> requireNonNull(reports.get(task)))
          .toList();
    }

    Exchange.Wave await() {
      List<Report.Output> outputs =
          reports().stream().map(report -> requireNonNull(report.output())).toList();
      return new Exchange.Wave(launch == null ? null : launch.shuffle(), outputs);
    }
  }
}
