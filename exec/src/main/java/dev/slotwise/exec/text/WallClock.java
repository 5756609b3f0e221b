package dev.slotwise.exec.text;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Converts between instants and a time zone's wall clock, both in microseconds. It remembers the
 * zone's offsets, so that few rows reach {@code java.time}. One thread's.
 */
public final class WallClock {
  /** Offsets are remembered for periods of about six days. */
  private static final int PERIOD_BITS = 39;

  private static final int PERIODS = 2048;

  private final ZoneRules rules;
  private final long fixedOffset;

  /** For each entry: the offset, and the instants from and until which it holds. */
  private final long[] known;

  public WallClock(ZoneId zone) {
    rules = zone.getRules();
    fixedOffset = lookUp(0);
    known = new long[rules.isFixedOffset() ? 0 : 3 * PERIODS];
  }

  /** How far the wall clock is ahead of UTC at an instant. */
  public long offset(long instant) {
    if (known.length == 0) {
      return fixedOffset;
    }
    int entry = 3 * ((int) (instant >> PERIOD_BITS) & (PERIODS - 1));
    return instant >= known[entry + 1] && instant < known[entry + 2]
        ? known[entry]
        : learn(entry, instant);
  }

  public long toWall(long instant) {
    return instant + offset(instant);
  }

  /** A time that the clock skips or shows twice is read with the offset before the change. */
  public long toInstant(long wall) {
    long before = offset(wall - Civil.DAY);
    long after = offset(wall + Civil.DAY);
    return before == after || offset(wall - before) == before || offset(wall - after) != after
        ? wall - before
        : wall - after;
  }

  private long learn(int entry, long micros) {
    Instant instant = instant(micros);
    ZoneOffsetTransition previous = rules.previousTransition(instant.plusNanos(1));
    ZoneOffsetTransition next = rules.nextTransition(instant);
    known[entry] = lookUp(micros);
    known[entry + 1] = previous == null ? Long.MIN_VALUE : previous.toEpochSecond() * Civil.SECOND;
    known[entry + 2] = next == null ? Long.MAX_VALUE : next.toEpochSecond() * Civil.SECOND;
    return known[entry];
  }

  private long lookUp(long micros) {
    return rules.getOffset(instant(micros)).getTotalSeconds() * Civil.SECOND;
  }

  private static Instant instant(long micros) {
    return Instant.ofEpochSecond(Math.floorDiv(micros, Civil.SECOND));
  }
}
