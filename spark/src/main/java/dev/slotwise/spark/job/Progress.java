package dev.slotwise.spark.job;

import dev.slotwise.exec.stats.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A job's timeline, sampled as its tasks report. A task's slot time counts when it ends. */
final class Progress {
  private static final int MOST_SAMPLES = 200;
  private static final int MOST_SECONDS = 3600;
  private static final long MILLISECOND = 1_000_000;

  /** Stages that have not started, tasks that have not reported, and pieces that are done. */
  record Units(long stages, long tasks, long completed) {}

  private final int cores;
  private final List<Timeline.Sample> samples = new ArrayList<>();
  private final NavigableMap<Long, Timeline.Second> seconds = new TreeMap<>();
  private long origin = System.nanoTime();
  private long interval = MILLISECOND;
  private long nextSample;
  private long slotNanos;
  private long finalNanos = -1;

  Progress(int cores) {
    this.cores = cores;
  }

  synchronized void start() {
    origin = System.nanoTime();
  }

  synchronized void end() {
    finalNanos = elapsed();
  }

  private long elapsed() {
    return finalNanos < 0 ? System.nanoTime() - origin : finalNanos;
  }

  synchronized void record(long spentNanos, Supplier<Units> units) {
    slotNanos += spentNanos;
    seconds.merge(
        Instant.now().getEpochSecond(),
        new Timeline.Second(Instant.now().getEpochSecond(), spentNanos, 0),
        (old, added) ->
            new Timeline.Second(old.epochSecond(), old.slotNanos() + added.slotNanos(), 0));
    if (seconds.size() > MOST_SECONDS) {
      seconds.pollFirstEntry();
    }
    if (elapsed() >= nextSample) {
      Timeline.Sample sample = sample(units.get());
      samples.add(sample);
      if (samples.size() == MOST_SAMPLES) {
        List<Timeline.Sample> all = List.copyOf(samples);
        samples.clear();
        IntStream.range(0, all.size() / 2).forEach(i -> samples.add(all.get(2 * i + 1)));
        interval = sample.elapsedNanos() / MOST_SAMPLES + MILLISECOND;
      }
      nextSample = sample.elapsedNanos() + interval;
    }
  }

  private Timeline.Sample sample(Units units) {
    int active = (int) Math.min(cores, units.tasks);
    return new Timeline.Sample(
        elapsed(),
        slotNanos,
        active,
        units.stages + units.tasks,
        units.completed,
        units.tasks - active,
        0);
  }

  /** {@code local} is the engine's, which knows when the job left its queue. */
  synchronized Timeline timeline(Timeline local, Units units) {
    if (local.startMillis() == 0) {
      return local;
    }
    Timeline.Sample last = sample(units);
    List<Timeline.Sample> all = new ArrayList<>(samples);
    all.removeIf(
        sample -> sample.elapsedNanos() / MILLISECOND >= last.elapsedNanos() / MILLISECOND);
    all.add(last);
    return new Timeline(
        local.startMillis(),
        cores,
        local.queuedNanos(),
        last.elapsedNanos(),
        0,
        0,
        0,
        all,
        List.copyOf(seconds.values()));
  }
}
