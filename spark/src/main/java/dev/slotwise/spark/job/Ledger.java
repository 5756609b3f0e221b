package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.stats.StageStatistics.State;
import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.spark.task.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A job's stages as they run, and what their tasks have reported. Safe across threads. */
final class Ledger {
  private static final int MOST_NOTES = 8;

  private final StagedPlan plan;
  private final Progress progress;

  /**
   * For each planned stage, by its id, those that it has become, in the order in which they run.
   */
  private final Map<Integer, List<Entry>> chains = new LinkedHashMap<>();

  private int lastStage;
  private int lastShuffle;

  Ledger(StagedPlan plan, Progress progress) {
    this.plan = plan;
    this.progress = progress;
    for (Stage stage : plan.stages()) {
      chains.put(stage.id(), new ArrayList<>(List.of(new Entry(stage.id(), stage))));
      lastStage = Math.max(lastStage, stage.id());
      lastShuffle = Math.max(lastShuffle, stage.outputShuffle());
    }
  }

  synchronized int newStageId() {
    return ++lastStage;
  }

  synchronized int newShuffleId() {
    return ++lastShuffle;
  }

  /**
   * The entry of a planned stage that is about to run, perhaps for another round of a recursion.
   * Its counters go on, unless the last round divided it, which leaves only its slot time.
   */
  synchronized Entry open(Stage stage) {
    List<Entry> chain = requireNonNull(chains.get(stage.id()));
    if (chain.size() > 1) {
      Entry fresh = new Entry(stage.id(), stage);
      chain.forEach(dropped -> fresh.counters.slotNanos += dropped.counters.slotNanos);
      chain.clear();
      chain.add(fresh);
    }
    chain.get(0).stage = stage;
    return chain.get(0);
  }

  /** Ends the stages that were still running when the job failed. */
  synchronized void abandon() {
    entries()
        .filter(entry -> entry.state == State.RUNNING)
        .forEach(entry -> entry.end(State.CANCELLED));
  }

  private Stream<Entry> entries() {
    return chains.values().stream().flatMap(List::stream);
  }

  synchronized ExecutionStatistics statistics(Timeline local) {
    List<StageStatistics> stages = entries().map(Entry::statistics).toList();
    return new ExecutionStatistics(
        new StagedPlan(entries().map(entry -> entry.stage).toList(), plan.output()),
        stages,
        stages.stream().mapToLong(StageStatistics::slotNanos).sum(),
        entries().mapToLong(entry -> entry.counters.peakMemoryBytes).max().orElse(0),
        stages.stream().mapToLong(StageStatistics::shuffleOutputBytesSpilled).sum(),
        progress.timeline(local, units()));
  }

  private Progress.Units units() {
    return new Progress.Units(
        entries().filter(entry -> entry.state == State.PENDING).count(),
        entries().mapToLong(entry -> entry.state == State.RUNNING ? entry.unreported : 0).sum(),
        entries().mapToLong(entry -> entry.counters.completedPieces).sum());
  }

  /** One stage. A worker of its statistics is a task. */
  final class Entry {
    private final int origin;
    private final Set<String> notes = new LinkedHashSet<>();

    /** The most that one task has waited, read, computed and written. */
    private final long[] longest = new long[4];

    private Stage stage;
    private Counters counters;
    private State state = State.PENDING;
    private List<StageStatistics.Partitions> partitions = List.of();
    private long startMillis;
    private long endMillis;
    private long unreported;
    private long reported;
    private int workers;

    private Entry(int origin, Stage stage) {
      this.origin = origin;
      this.stage = stage;
      this.counters = new Counters(stage);
    }

    Stage stage() {
      synchronized (Ledger.this) {
        return stage;
      }
    }

    /** Changes the stage before it runs. */
    void replace(Stage changed) {
      synchronized (Ledger.this) {
        if (changed.steps().size() != stage.steps().size()) {
          long spent = counters.slotNanos;
          counters = new Counters(changed);
          counters.slotNanos = spent;
        }
        stage = changed;
      }
    }

    Entry addBefore(Stage added) {
      return insert(added, 0);
    }

    Entry addAfter(Stage added) {
      return insert(added, 1);
    }

    private Entry insert(Stage added, int offset) {
      synchronized (Ledger.this) {
        List<Entry> chain = requireNonNull(chains.get(origin));
        Entry entry = new Entry(origin, added);
        chain.add(chain.indexOf(this) + offset, entry);
        return entry;
      }
    }

    void note(String note) {
      synchronized (Ledger.this) {
        if (notes.size() < MOST_NOTES) {
          notes.add(note);
        }
      }
    }

    void begin(long tasks, List<StageStatistics.Partitions> read) {
      synchronized (Ledger.this) {
        state = State.RUNNING;
        startMillis = startMillis == 0 ? System.currentTimeMillis() : startMillis;
        partitions = partitions.isEmpty() ? read : partitions;
        unreported = tasks;
        workers = (int) Math.max(workers, Math.min(tasks, Integer.MAX_VALUE));
        progress.record(0, Ledger.this::units);
      }
    }

    /** Counts one task. Repeated attempts at it must not be added. */
    void add(Counters task) {
      synchronized (Ledger.this) {
        counters.add(task);
        task.notes.forEach(this::note);
        long[] times = {
          task.waitingNanos, task.readingNanos, task.computingNanos, task.writingNanos
        };
        Arrays.setAll(longest, i -> Math.max(longest[i], times[i]));
        unreported--;
        reported++;
        progress.record(task.slotNanos, Ledger.this::units);
      }
    }

    /** Counts work that the driver did for the stage, as its source or as its sink. */
    void addOwn(Counters work, boolean source) {
      synchronized (Ledger.this) {
        counters.recordsRead += source ? work.recordsRead : 0;
        counters.stepNanos[source ? 0 : counters.stepRows.length] += work.slotNanos;
        counters.slotNanos += work.slotNanos;
        progress.record(work.slotNanos, Ledger.this::units);
      }
    }

    void end(State outcome) {
      synchronized (Ledger.this) {
        if (state == State.RUNNING || state == State.PENDING || outcome == State.FAILED) {
          state = outcome;
          endMillis = System.currentTimeMillis();
          // A LIMIT may have been reached before all the tasks were started.
          workers = (int) Math.min(workers, reported);
        }
      }
    }

    private StageStatistics statistics() {
      if (state == State.PENDING) {
        return StageStatistics.pending(stage.id());
      }
      return new StageStatistics(
          stage.id(),
          state,
          startMillis == 0 ? endMillis : startMillis,
          state == State.RUNNING ? 0 : endMillis,
          workers,
          counters.pieces + unreported,
          counters.completedPieces,
          counters.recordsRead,
          counters.recordsWritten(),
          Arrays.stream(counters.stepRows).boxed().toList(),
          Arrays.stream(counters.stepNanos).boxed().toList(),
          counters.failedStep,
          stage.outputShuffle() < 0 ? 0 : counters.shuffleBytes,
          counters.spilledBytes,
          counters.slotNanos,
          0,
          partitions,
          timing(counters.waitingNanos, 0),
          timing(counters.readingNanos, 1),
          timing(counters.computingNanos, 2),
          timing(counters.writingNanos, 3),
          List.copyOf(notes));
    }

    private StageStatistics.Timing timing(long total, int activity) {
      return new StageStatistics.Timing(total / Math.max(1, reported), longest[activity]);
    }
  }
}
