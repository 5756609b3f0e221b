package dev.slotwise.exec.table;

import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.spill.SpillSpace;
import java.util.function.Supplier;

/** What a process on another machine lends to the tables and writers that are sent to it. */
public interface Site {
  MemoryArbiter memory();

  SpillSpace spill();

  Budgets budgets();

  /** The table of some files, which is opened only if that {@code version} is not remembered. */
  Table files(Object version, Supplier<Table> open);

  /** The process's one object of a class. It is closed with the site. */
  <T extends AutoCloseable> T shared(Class<T> type, Supplier<T> make);
}
