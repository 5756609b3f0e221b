package dev.slotwise.internal.load;

import java.util.function.Supplier;

/** A session, as the rows that it is loading see it. Closing it frees them. */
public interface LoadOwner {
  boolean isClosed();

  /** Runs an action that touches the engine's memory, or throws if that may be gone. */
  <T> T whileOpen(Supplier<T> action);
}
