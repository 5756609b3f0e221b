package dev.slotwise.exec.function;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.nested.ElementLoops;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.text.NumberParser;
import dev.slotwise.exec.text.TimeParser;
import dev.slotwise.exec.text.ValuePrinter;
import dev.slotwise.exec.text.WallClock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a function may need besides its arguments. One thread's. */
public final class FunctionContext {
  private static final int MOST_CLOCKS = 64;

  private final Arena arena;
  private final Map<ZoneId, WallClock> clocks = new HashMap<>();
  private final ZoneId zone;
  private final Instant now;
  private final NumberParser numbers = new NumberParser();
  private final TimeParser times = new TimeParser();
  private final ValuePrinter printer = new ValuePrinter();
  private final NestedBuilder builder;
  private final ElementLoops loops;
  private @Nullable WallClock clock;
  private boolean returnedNull;

  public FunctionContext(Arena arena, ZoneId zone, Instant now) {
    this.arena = arena;
    this.zone = zone;
    this.now = now;
    this.builder = new NestedBuilder(arena);
    this.loops = new ElementLoops(arena);
  }

  /** Memory for STRING and BYTES results. It lasts until the batch is done. */
  public Arena arena() {
    return arena;
  }

  /** Builds an ARRAY or STRUCT result in {@link #arena}. */
  public NestedBuilder builder() {
    return builder;
  }

  public ElementLoops loops() {
    return loops;
  }

  public ZoneId zone() {
    return zone;
  }

  /** When the job started. */
  public Instant now() {
    return now;
  }

  /** The wall clock of {@link #zone}. */
  WallClock clock() {
    if (clock == null) {
      clock = new WallClock(zone);
    }
    return clock;
  }

  /** The wall clock of any zone. Those of the zones that were met last are kept. */
  WallClock clock(ZoneId other) {
    if (clocks.size() > MOST_CLOCKS) {
      clocks.clear();
    }
    return clocks.computeIfAbsent(other, WallClock::new);
  }

  NumberParser numbers() {
    return numbers;
  }

  TimeParser times() {
    return times;
  }

  ValuePrinter printer() {
    return printer;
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
