package dev.slotwise.internal.job;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.internal.explain.Measurements;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the host's log hears of jobs. It is never told a statement's text or its values. */
final class JobLog {
  private static final Logger LOG = LoggerFactory.getLogger("dev.slotwise.Job");

  private JobLog() {}

  static void ended(Measurements job, @Nullable QueryException failure) {
    if (failure != null && failure.state() == SqlState.INTERNAL) {
      LOG.error("{} met an internal error", job.facts().id(), failure);
    } else if (LOG.isDebugEnabled()) {
      LOG.debug(
          "{} of project {} is {} after {} ms, with {} ms of slot time and {} bytes spilled",
          job.facts().id(),
          job.facts().project(),
          failure == null ? job.state() : job.state() + " (" + failure.state().code() + ")",
          TimeUnit.NANOSECONDS.toMillis(job.elapsedNanos()),
          TimeUnit.NANOSECONDS.toMillis(job.execution().slotNanos()),
          job.execution().spilledBytes());
    }
  }

  static void abandoned(String id) {
    LOG.warn("The result of {} was dropped without being closed, and held memory until now", id);
  }
}
