package dev.slotwise.internal.job;

import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.internal.cache.ResultCache;
import dev.slotwise.internal.explain.Measurements;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a job runs on slots.
 *
 * @param delivery what the caller gets
 * @param format how an analysis is written
 * @param fill takes a copy of the rows for the result cache
 * @param commit makes the written rows visible once all workers have succeeded, and counts them
 * @param release called exactly once, when no worker and no reader needs the job's tables any more
 */
public record Work(
    JobRequest request,
    Delivery delivery,
    Function<Measurements, String> format,
    ResultCache.@Nullable Fill fill,
    Supplier<RowCounts> commit,
    Runnable release) {

  /** What a job gives its caller. */
  public enum Delivery {
    /** The plan's rows, as they are produced. */
    ROWS,
    NOTHING,
    /** One row, at the end, with what EXPLAIN ANALYZE gives. */
    ANALYSIS
  }
}
