package dev.slotwise.exec.run;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.stats.Timeline;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Records one job's timeline. It has no thread: whatever changes the number of ready or running
 * workers first accounts for the time since the last change, and takes a sample if one is due.
 * Nothing changes in between, so a gap loses nothing.
 */
final class TimelineMeter {
  /** When this many samples are held, the interval is doubled and each keeps one sample. */
  private static final int MOST_SAMPLES = 200;

  private static final int MOST_SECONDS = 3600;
  private static final long SECOND = 1_000_000_000;

  /** Where a worker stands with the slots. */
  enum Activity {
    ASLEEP,
    READY,
    ACTIVE,
    ENDED
  }

  private final int slots;
  private final MemoryAccount memory;
  private final List<StageRun> stages = new ArrayList<>();
  private final List<Timeline.Sample> samples = new ArrayList<>();
  private final Deque<Timeline.Second> seconds = new ArrayDeque<>();
  private final List<WorkerMeter> onSlots = new ArrayList<>();
  private final long created = System.nanoTime();

  /** What turns a {@link System#nanoTime} into nanoseconds since the epoch. */
  private final long toEpoch = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()) - created;

  private long origin = created;
  private long lastChange = created;
  private long interval = 1_000_000;
  private long nextSample;
  private long second = (created + toEpoch) / SECOND;
  private long slotNanosBeforeSecond;
  private long runnableInSecond;
  private int ready;
  private int active;
  private int peakActive;
  private boolean started;
  private boolean ended;
  private long slotNanos;
  private long runningNanos;
  private long starvedNanos;
  private long deniedSlotNanos;

  TimelineMeter(int slots, MemoryAccount memory) {
    this.slots = slots;
    this.memory = memory;
  }

  synchronized void add(StageRun stage) {
    stages.add(stage);
  }

  /** Ends the job's time in the queue. */
  synchronized void start() {
    advance();
    origin = lastChange;
    started = true;
  }

  synchronized void end() {
    advance();
    List.copyOf(onSlots).forEach(worker -> change(worker, Activity.ENDED));
    ended = true;
  }

  synchronized void wake(WorkerMeter worker) {
    if (worker.activity == Activity.ASLEEP) {
      move(worker, Activity.READY);
    }
  }

  /** Returns the time of the move. */
  synchronized long move(WorkerMeter worker, Activity to) {
    advance();
    change(worker, to);
    return lastChange;
  }

  private void change(WorkerMeter worker, Activity to) {
    Activity from = worker.activity;
    if (from == Activity.ENDED) {
      return;
    }
    if (from == Activity.ACTIVE) {
      worker.slot += lastChange - worker.since;
      onSlots.remove(worker);
    } else if (to == Activity.ACTIVE) {
      onSlots.add(worker);
    }
    worker.activity = to;
    worker.since = lastChange;
    ready += (to == Activity.READY ? 1 : 0) - (from == Activity.READY ? 1 : 0);
    active = onSlots.size();
    peakActive = Math.max(peakActive, active);
  }

  synchronized Timeline snapshot() {
    advance();
    List<Timeline.Sample> all = new ArrayList<>(samples);
    if (started) {
      // The last sample stands in for one of the same millisecond, so that times rise strictly.
      Timeline.Sample last = sample();
      int at = all.size() - 1;
      if (at >= 0 && all.get(at).elapsedNanos() / 1_000_000 == last.elapsedNanos() / 1_000_000) {
        last = merged(all.remove(at), last);
      }
      all.add(last);
    }
    List<Timeline.Second> clock = new ArrayList<>(seconds);
    clock.add(currentSecond());
    return new Timeline(
        started ? (origin + toEpoch) / 1_000_000 : 0,
        slots,
        (started ? origin : lastChange) - created,
        runningNanos,
        starvedNanos,
        started ? lastChange - origin - runningNanos - starvedNanos : 0,
        deniedSlotNanos,
        all,
        clock);
  }

  private void advance() {
    if (ended) {
      return;
    }
    long now = System.nanoTime();
    long current = (now + toEpoch) / SECOND;
    while (second < current) {
      long next = Math.max(second + 1, current - MOST_SECONDS);
      accountUntil(next * SECOND - toEpoch);
      seconds.add(currentSecond());
      if (seconds.size() >= MOST_SECONDS) {
        seconds.remove();
      }
      second = next;
      slotNanosBeforeSecond = slotNanos;
      runnableInSecond = sample().runnableUnits();
    }
    accountUntil(now);
    if (started && now - origin >= nextSample) {
      record();
    }
  }

  private void accountUntil(long time) {
    long span = time - lastChange;
    lastChange = time;
    slotNanos += span * active;
    deniedSlotNanos += span * Math.min(ready, Math.max(0, slots - active));
    if (active > 0) {
      runningNanos += span;
    } else if (ready > 0) {
      starvedNanos += span;
    }
  }

  private void record() {
    Timeline.Sample sample = sample();
    samples.add(sample);
    peakActive = active;
    runnableInSecond = Math.max(runnableInSecond, sample.runnableUnits());
    while (samples.size() >= MOST_SAMPLES) {
      interval *= 2;
      thin();
    }
    nextSample = (sample.elapsedNanos() / interval + 1) * interval;
  }

  private void thin() {
    int last = 0;
    for (int i = 1; i < samples.size(); i++) {
      Timeline.Sample next = samples.get(i);
      Timeline.Sample kept = samples.get(last);
      if (kept.elapsedNanos() / interval == next.elapsedNanos() / interval) {
        samples.set(last, merged(kept, next));
      } else {
        samples.set(++last, next);
      }
    }
    samples.subList(last + 1, samples.size()).clear();
  }

  private Timeline.Second currentSecond() {
    return new Timeline.Second(second, slotNanos - slotNanosBeforeSecond, runnableInSecond);
  }

  private Timeline.Sample sample() {
    long unstarted = 0;
    long open = 0;
    long completed = 0;
    for (StageRun stage : stages) {
      Pieces pieces = stage.pieces();
      long done = pieces.completed();
      completed += done;
      if (stage.isPending()) {
        unstarted++;
      } else if (!stage.isComplete()) {
        open += Math.max(0, pieces.count() - done);
      }
    }
    return new Timeline.Sample(
        lastChange - origin,
        slotNanos,
        peakActive,
        unstarted + open,
        completed,
        ready + active == 0 ? 0 : Math.max(0, open - active),
        (double) memory.usedBytes() / memory.arbiter().limit());
  }

  private static Timeline.Sample merged(Timeline.Sample earlier, Timeline.Sample later) {
    return new Timeline.Sample(
        later.elapsedNanos(),
        later.slotNanos(),
        Math.max(earlier.activeUnits(), later.activeUnits()),
        later.pendingUnits(),
        later.completedUnits(),
        later.runnableUnits(),
        later.memoryRatio());
  }
}
