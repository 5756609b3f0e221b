package dev.slotwise.internal.job;

import dev.slotwise.internal.explain.Measurements;
import java.util.function.Supplier;

/** A way to a job's numbers that, once the job has ended, holds nothing else of it. */
public final class JobRecord {
  private volatile Supplier<Measurements> source;

  JobRecord(Supplier<Measurements> live) {
    this.source = live;
  }

  public Measurements measurements() {
    return source.get();
  }

  void end(Measurements last) {
    source = () -> last;
  }
}
