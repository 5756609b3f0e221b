package dev.slotwise.exec.run;

import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.shuffle.Traffic;
import dev.slotwise.exec.stats.StageStatistics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One stage of a running job, and its counters. The coordinator's lock guards it. */
final class StageRun {
  final StageContext context;
  final List<Worker> workers = new ArrayList<>();
  final List<WorkerMeter> meters = new ArrayList<>();
  StageStatistics.State state = StageStatistics.State.PENDING;
  @Nullable Input input;

  private final Set<String> notes = Collections.synchronizedSet(new LinkedHashSet<>());
  private Stage stage;
  private List<Integer> needs;
  private Pieces pieces = new Pieces(0);
  private long startMillis;
  private long endMillis;

  StageRun(Stage stage, Job job) {
    this.stage = stage;
    this.needs = stage.shuffles();
    this.context =
        new StageContext(
            job.environment,
            job.shuffles,
            job.facilities.budgets(),
            job.facilities.slots().slots(),
            new Traffic(),
            notes::add);
  }

  Stage stage() {
    return stage;
  }

  /** The shuffles that it reads, probes or filters by. */
  List<Integer> needs() {
    return needs;
  }

  boolean isPending() {
    return state == StageStatistics.State.PENDING;
  }

  boolean isComplete() {
    return state == StageStatistics.State.COMPLETE;
  }

  void replace(Stage changed) {
    assert isPending();
    stage = changed;
    needs = changed.shuffles();
  }

  void note(String note) {
    notes.add(note);
  }

  void begin() {
    state = StageStatistics.State.RUNNING;
    startMillis = System.currentTimeMillis();
  }

  void read(Input opened) {
    input = opened;
    pieces = opened.pieces();
  }

  void end(StageStatistics.State outcome) {
    state = outcome;
    endMillis = System.currentTimeMillis();
  }

  /** The rows that came out of the source, for 0, or out of the step with this number from 1. */
  long rows(int step) {
    return meters.stream()
        .filter(meter -> step < meter.rows.length)
        .mapToLong(meter -> meter.rows[step])
        .sum();
  }

  StageStatistics statistics() {
    List<WorkerMeter> started = meters.stream().filter(meter -> meter.started).toList();
    int steps = stage.steps().size();
    return new StageStatistics(
        stage.id(),
        state,
        startMillis,
        endMillis,
        started.size(),
        pieces.count(),
        pieces.completed(),
        started.stream().mapToLong(WorkerMeter::recordsRead).sum(),
        rows(steps),
        IntStream.rangeClosed(0, steps).mapToObj(this::rows).toList(),
        context.traffic().writtenBytes(),
        context.traffic().spilledBytes(),
        meters.stream().mapToLong(meter -> meter.slot).sum(),
        timing(started, meter -> meter.waiting),
        timing(started, meter -> meter.reading),
        timing(started, meter -> meter.computing),
        timing(started, meter -> meter.writing),
        List.copyOf(notes));
  }

  private static StageStatistics.Timing timing(
      List<WorkerMeter> meters, ToLongFunction<WorkerMeter> time) {
    long total = meters.stream().mapToLong(time).sum();
    return new StageStatistics.Timing(
        total / Math.max(1, meters.size()), meters.stream().mapToLong(time).max().orElse(0));
  }
}
