package dev.slotwise.exec.run;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.Sizes;
import dev.slotwise.exec.shuffle.Traffic;
import dev.slotwise.exec.stats.StageStatistics;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a running job, and its counters. The coordinator's lock guards it, but for its state
 * and pieces, which the timeline reads.
 */
final class StageRun {
  final StageContext context;
  final List<Worker> workers = new ArrayList<>();
  final List<WorkerMeter> meters = new ArrayList<>();
  volatile StageStatistics.State state = StageStatistics.State.PENDING;
  @Nullable Input input;

  private final Set<String> notes = Collections.synchronizedSet(new LinkedHashSet<>());
  private Stage stage;
  private List<Integer> needs;
  private volatile Pieces pieces = new Pieces(0);
  private List<StageStatistics.Partitions> partitions = List.of();
  private int failedStep = -1;
  private long inheritedSlotNanos;
  private long readyNanos;
  private long endNanos;
  private long endMillis;

  StageRun(Stage stage, Job job) {
    this.stage = stage;
    this.needs = stage.shuffles();
    this.context =
        new StageContext(
            job.environment,
            job.shuffles,
            job.facilities.budgets(),
            job.width,
            new Traffic(),
            notes::add);
    job.timeline.add(this);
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

  /** Makes a stage that has run pending again. Its counters go on if its steps are the same. */
  void repeat(Stage original) {
    if (!stage.steps().equals(original.steps())) {
      inherit(this);
    }
    state = StageStatistics.State.PENDING;
    replace(original);
  }

  /** Takes over the slot time of a stage whose other counters are dropped. */
  void inherit(StageRun dropped) {
    dropped.meters.forEach(meter -> inheritedSlotNanos += meter.slot);
    dropped.meters.clear();
  }

  void note(String note) {
    notes.add(note);
  }

  void begin() {
    state = StageStatistics.State.RUNNING;
    readyNanos = System.nanoTime();
  }

  Pieces pieces() {
    return pieces;
  }

  /** Notes the sizes of the partitions that it is about to take, unless it has done so. */
  void measurePartitions(IntFunction<Shuffle> shuffles) {
    Source source = stage.source();
    if (partitions.isEmpty()
        && (source instanceof Source.MergeAggregate || source instanceof Source.PartitionedJoin)) {
      partitions = new ArrayList<>();
      for (int id : source.shuffles()) {
        Sizes sizes = shuffles.apply(id).sizes();
        long largest = 0;
        for (int partition = 0; partition < sizes.partitions(); partition++) {
          largest = Math.max(largest, sizes.rows(partition));
        }
        partitions.add(
            new StageStatistics.Partitions(id, sizes.partitions(), sizes.rows(), largest));
      }
    }
  }

  /** Returns whether one of its workers raised {@code failure}, and notes in which step. */
  @SuppressWarnings("ReferenceEquality") // The job keeps the very exception that came first.
  boolean raised(QueryException failure) {
    for (WorkerMeter meter : meters) {
      if (meter.failure == failure) {
        failedStep = meter.builds() ? stage.steps().size() + 1 : meter.failedAt;
        return true;
      }
    }
    return false;
  }

  void read(Input opened) {
    input = opened;
    pieces = opened.pieces();
  }

  void end(StageStatistics.State outcome) {
    state = outcome;
    endNanos = System.nanoTime();
    endMillis = System.currentTimeMillis();
  }

  /** The rows that came out of the source, for 0, or out of the step with this number from 1. */
  long rows(int step) {
    long rows = 0;
    for (WorkerMeter meter : meters) {
      rows += meter.builds() ? 0 : meter.rows[step];
    }
    return rows;
  }

  StageStatistics statistics() {
    if (isPending()) {
      return StageStatistics.pending(stage.id());
    }
    int steps = stage.steps().size();
    List<Long> stepRows = new ArrayList<>();
    List<Long> stepNanos = new ArrayList<>();
    for (int step = 0; step <= steps; step++) {
      stepRows.add(rows(step));
      stepNanos.add(nanos(step));
    }
    stepNanos.add(nanos(steps + 1));
    BitSet lanes = new BitSet();
    long startMillis = endMillis;
    long read = 0;
    long slot = inheritedSlotNanos;
    long slotWait = 0;
    for (WorkerMeter meter : meters) {
      slot += meter.slot;
      if (meter.started) {
        startMillis =
            lanes.isEmpty() ? meter.startMillis : Math.min(startMillis, meter.startMillis);
        lanes.set(meter.lane);
        read += meter.recordsRead();
        slotWait += meter.slotWait();
      }
    }
    return new StageStatistics(
        stage.id(),
        state,
        startMillis,
        endMillis,
        lanes.cardinality(),
        pieces.count(),
        pieces.completed(),
        read,
        stepRows.get(steps),
        stepRows,
        stepNanos,
        failedStep,
        context.traffic().writtenBytes(),
        context.traffic().spilledBytes(),
        slot,
        slotWait,
        partitions,
        lanes.isEmpty() ? waitForFirstTurn() : timing(lanes, WorkerMeter::waiting),
        timing(lanes, WorkerMeter::reading),
        timing(lanes, WorkerMeter::computing),
        timing(lanes, WorkerMeter::writing),
        List.copyOf(notes));
  }

  /** Building a join's table from the output counts toward the sink. */
  private long nanos(int step) {
    long nanos = 0;
    for (WorkerMeter meter : meters) {
      if (!meter.builds()) {
        nanos += meter.nanos[step];
      } else if (step > stage.steps().size()) {
        nanos += meter.nanos[0];
      }
    }
    return nanos;
  }

  private StageStatistics.Timing waitForFirstTurn() {
    long waited = (endMillis == 0 ? System.nanoTime() : endNanos) - readyNanos;
    return new StageStatistics.Timing(waited, waited);
  }

  private StageStatistics.Timing timing(BitSet lanes, ToLongFunction<WorkerMeter> time) {
    long[] byLane = new long[lanes.length()];
    long total = 0;
    long max = 0;
    for (WorkerMeter meter : meters) {
      if (meter.started && lanes.get(meter.lane)) {
        long nanos = time.applyAsLong(meter);
        byLane[meter.lane] += nanos;
        total += nanos;
        max = Math.max(max, byLane[meter.lane]);
      }
    }
    return new StageStatistics.Timing(total / Math.max(1, lanes.cardinality()), max);
  }
}
