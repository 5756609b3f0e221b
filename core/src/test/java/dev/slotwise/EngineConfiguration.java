package dev.slotwise;

import dev.slotwise.exec.run.Executor;

/** A way to set up the engine. The SQL files and the random queries run under each. */
enum EngineConfiguration {
  ONE_SLOT(1, true, false),
  FOUR_SLOTS_UNCACHED(4, false, false),
  FORCED_SPILLING(2, true, true);

  private final int slots;
  private final boolean caches;
  private final boolean spills;

  EngineConfiguration(int slots, boolean caches, boolean spills) {
    this.slots = slots;
    this.caches = caches;
    this.spills = spills;
  }

  Slotwise open() {
    // An engine reads the property once, as it opens.
    String before = System.getProperty(Executor.FORCE_SPILL, "false");
    System.setProperty(Executor.FORCE_SPILL, spills ? "true" : before);
    try {
      return Slotwise.builder()
          .slots(slots)
          .memoryLimit("512MB")
          .set("plan_cache", Boolean.toString(caches))
          .set("column_cache", Boolean.toString(caches))
          .open();
    } finally {
      System.setProperty(Executor.FORCE_SPILL, before);
    }
  }
}
