package dev.slotwise.internal.explain;

import dev.slotwise.exec.stats.StageStatistics;
import java.util.Locale;

/** The four things that a worker's time goes into. */
public enum Activity {
  WAIT,
  READ,
  COMPUTE,
  WRITE;

  public StageStatistics.Timing of(StageStatistics stage) {
    return switch (this) {
      case WAIT -> stage.waiting();
      case READ -> stage.reading();
      case COMPUTE -> stage.computing();
      case WRITE -> stage.writing();
    };
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
