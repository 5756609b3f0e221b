package dev.slotwise.internal.job;

import dev.slotwise.exec.run.EngineMeter;
import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.internal.explain.Failure;
import dev.slotwise.internal.explain.Measurements;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that are running and the latest that have ended. Each of those keeps a summary of
 * bounded size, and the very latest also their plans and timelines, which the garbage collector may
 * take if the heap is short. No table is held. Safe across threads.
 */
public final class JobHistory {
  static final int MOST_JOBS = 10_000;
  static final int MOST_DETAILED = 1_000;
  private static final long MOST_DETAIL_BYTES = 16 << 20;

  // Rough sizes on the heap. A plan grows with its text, as with a long VALUES list.
  private static final int BYTES_PER_CHARACTER = 16;
  private static final int BYTES_PER_STAGE = 2_000;
  private static final int BYTES_PER_SAMPLE = 72;

  /** A job at one moment; {@code details} is null if they are forgotten. */
  public record Entry(JobSummary summary, @Nullable Measurements details) {}

  private record Past(JobSummary summary, SoftReference<Measurements> details, long bytes) {}

  private final Set<JobRecord> running = new LinkedHashSet<>();
  private final Deque<Past> past = new ArrayDeque<>();
  private final Deque<Past> detailed = new ArrayDeque<>();
  private long detailBytes;

  /** The jobs that have ended, in that order, and then those that have not. */
  public List<Entry> entries() {
    List<Past> ended;
    List<JobRecord> live;
    synchronized (this) {
      ended = List.copyOf(past);
      live = List.copyOf(running);
    }
    List<Entry> entries = new ArrayList<>();
    ended.forEach(job -> entries.add(new Entry(job.summary, job.details.get())));
    for (JobRecord job : live) {
      Measurements now = job.measurements();
      entries.add(new Entry(JobSummary.of(now), now));
    }
    return entries;
  }

  /** Whether a project has a job of that id, running or remembered. */
  public boolean has(String id, String project) {
    return entries().stream()
        .map(Entry::summary)
        .anyMatch(job -> job.id().equals(id) && job.project().equals(project));
  }

  synchronized void started(JobRecord job) {
    running.add(job);
  }

  void ended(JobRecord job, Measurements last) {
    job.end(last);
    if (Boolean.getBoolean(EngineMeter.NO_STATISTICS)) {
      forget(job);
    } else {
      add(job, new Past(JobSummary.of(last), new SoftReference<>(last), bytesOf(last)));
    }
  }

  private synchronized void forget(JobRecord job) {
    running.remove(job);
  }

  private synchronized void add(JobRecord job, Past ended) {
    running.remove(job);
    past.add(ended);
    if (past.size() > MOST_JOBS) {
      past.remove();
    }
    if (ended.bytes > MOST_DETAIL_BYTES / 4) {
      ended.details.clear();
      return;
    }
    detailed.add(ended);
    detailBytes += ended.bytes;
    while (detailed.size() > MOST_DETAILED || detailBytes > MOST_DETAIL_BYTES) {
      Past oldest = detailed.remove();
      oldest.details.clear();
      detailBytes -= oldest.bytes;
    }
  }

  private static long bytesOf(Measurements job) {
    Timeline timeline = job.execution().timeline();
    Failure failure = job.failure();
    return (long) BYTES_PER_CHARACTER * job.facts().sql().length()
        + (failure == null ? 0 : 2L * failure.message().length())
        + (long) BYTES_PER_STAGE * job.execution().stages().size()
        + (long) BYTES_PER_SAMPLE * (timeline.samples().size() + timeline.seconds().size());
  }
}
