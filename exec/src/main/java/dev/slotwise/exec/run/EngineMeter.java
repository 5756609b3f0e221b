package dev.slotwise.exec.run;

import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.stats.EngineSample;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;

/**
 * Keeps a bounded history of the engine's load. It has no thread: a sample is taken at the end of a
 * turn when one is due, so an idle engine records nothing.
 */
public final class EngineMeter {
  /** For the benchmark of their cost: jobs that start while this is set collect no statistics. */
  public static final String NO_STATISTICS = "slotwise.internal.noStatistics";

  private static final long INTERVAL_NANOS = 100_000_000;
  private static final int MOST_SAMPLES = 10_000;

  private final SlotPool slots;
  private final MemoryArbiter memory;
  private final SpillSpace disk;

  private final LongAdder slotNanos = new LongAdder();
  private final Deque<EngineSample> samples = new ArrayDeque<>();
  private volatile long lastSample = System.nanoTime();
  private volatile long lastSpilled;
  private LongSupplier cacheHits = () -> 0;
  private LongSupplier cacheMisses = () -> 0;

  EngineMeter(SlotPool slots, MemoryArbiter memory, SpillSpace disk) {
    this.slots = slots;
    this.memory = memory;
    this.disk = disk;
  }

  /** Each gives the count since it was last asked. */
  public synchronized void watchCache(LongSupplier hits, LongSupplier misses) {
    cacheHits = hits;
    cacheMisses = misses;
  }

  /** The samples, oldest first. The last is taken now. */
  public synchronized List<EngineSample> history() {
    sample();
    return List.copyOf(samples);
  }

  /** The engine may fall idle now, and its last sample must not show files that are gone. */
  void jobEnded() {
    if (lastSpilled > 0) {
      sample();
    }
  }

  void turnEnded(long start, long end) {
    slotNanos.add(end - start);
    if (end - lastSample >= INTERVAL_NANOS) {
      synchronized (this) {
        if (end - lastSample >= INTERVAL_NANOS) {
          sample();
        }
      }
    }
  }

  private synchronized void sample() {
    long now = System.nanoTime();
    JobCounts jobs = slots.jobs();
    long spilled = disk.bytesOnDisk();
    samples.add(
        new EngineSample(
            System.currentTimeMillis(),
            Math.min(
                1,
                slotNanos.sumThenReset()
                    / ((double) Math.max(1, now - lastSample) * slots.slots())),
            (double) memory.usedBytes() / memory.limit(),
            disk.limit() > 0 ? (double) spilled / disk.limit() : 0,
            cacheHits.getAsLong(),
            cacheMisses.getAsLong(),
            spilled,
            jobs.running(),
            jobs.queued() + jobs.suspended()));
    if (samples.size() > MOST_SAMPLES) {
      samples.remove();
    }
    lastSample = now;
    lastSpilled = spilled;
  }
}
