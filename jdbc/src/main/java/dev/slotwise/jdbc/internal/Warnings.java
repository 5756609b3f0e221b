package dev.slotwise.jdbc.internal;

import dev.slotwise.Job;
import java.sql.SQLWarning;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The warnings of some jobs, less those that have been cleared. Jobs may add more as they run. */
final class Warnings {
  private final List<Job> jobs = new CopyOnWriteArrayList<>();
  private final Set<String> cleared = ConcurrentHashMap.newKeySet();

  static @Nullable SQLWarning chain(Collection<String> messages) {
    SQLWarning first = null;
    for (String message : messages) {
      SQLWarning warning = new SQLWarning(message, "01000");
      if (first == null) {
        first = warning;
      } else {
        first.setNextWarning(warning);
      }
    }
    return first;
  }

  void watch(Job job) {
    // A long batch would otherwise keep every job.
    jobs.removeIf(old -> old.state() == Job.State.COMPLETE && old.warnings().isEmpty());
    jobs.add(job);
  }

  @Nullable SQLWarning get() {
    return chain(all().filter(message -> !cleared.contains(message)).toList());
  }

  void clear() {
    all().forEach(cleared::add);
  }

  private Stream<String> all() {
    return jobs.stream().flatMap(job -> job.warnings().stream()).distinct();
  }
}
