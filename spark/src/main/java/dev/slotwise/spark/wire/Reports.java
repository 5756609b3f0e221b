package dev.slotwise.spark.wire;

import dev.slotwise.spark.task.Report;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/**
 * Carries the report of each successful attempt at a task to the driver. Spark delivers it before
 * any reader can fetch that attempt's blocks, also when it repeats a task whose output was lost.
 */
final class Reports extends AccumulatorV2<Report, Optional<Report>> {
  private static final long serialVersionUID = 1;

  /** Only the driver's has one. It is called on the scheduler's thread. */
  private final transient @Nullable Consumer<Report> listener;

  private volatile @Nullable Report report;

  Reports(@Nullable Consumer<Report> listener) {
    this.listener = listener;
  }

  @Override
  public boolean excludeFromHeartbeat() {
    return true;
  }

  @Override
  public boolean isZero() {
    return report == null;
  }

  @Override
  public Reports copy() {
    Reports copy = new Reports(null);
    copy.report = report;
    return copy;
  }

  @Override
  public void reset() {
    report = null;
  }

  @Override
  public void add(Report made) {
    report = made;
  }

  @Override
  public void merge(AccumulatorV2<Report, Optional<Report>> task) {
    task.value().ifPresent(listener == null ? this::add : listener);
  }

  @Override
  public Optional<Report> value() {
    return Optional.ofNullable(report);
  }
}
