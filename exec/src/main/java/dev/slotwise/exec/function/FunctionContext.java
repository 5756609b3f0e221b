package dev.slotwise.exec.function;

import dev.slotwise.exec.memory.Arena;
import java.time.Instant;
import java.time.ZoneId;

/** What a function may need besides its arguments. One thread's. */
public final class FunctionContext {
  private final Arena arena;
  private final ZoneId zone;
  private final Instant now;
  private boolean returnedNull;

  public FunctionContext(Arena arena, ZoneId zone, Instant now) {
    this.arena = arena;
    this.zone = zone;
    this.now = now;
  }

  /** Memory for STRING and BYTES results. It lasts until the batch is done. */
  public Arena arena() {
    return arena;
  }

  public ZoneId zone() {
    return zone;
  }

  /** When the job started. */
  public Instant now() {
    return now;
  }

  /** Makes the running function's result NULL, whatever it returns. */
  public void returnNull() {
    returnedNull = true;
  }

  /** Whether the function that just ran returned NULL. Asking clears the answer. */
  public boolean takeNull() {
    boolean result = returnedNull;
    returnedNull = false;
    return result;
  }
}
