package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import java.util.HashMap;
import java.util.Map;

/**
 * The combined state of the first row of each value in a moving frame. Rows are the leaves of a
 * tree whose nodes remember their states until a row under them enters the frame, leaves it, or
 * becomes its value's first. So a row costs the logarithm of the frame's width.
 */
final class DistinctStates implements AutoCloseable {
  private static final int BITS = 3;

  /** Lower nodes are not remembered, which keeps the map far smaller than the frame. */
  private static final int LOWEST = 2;

  private static final long UNFINISHED = -1;

  private final Repeats repeats;
  private final Tape.Head values;
  private final Arena space;
  private final Map<Long, Long> states = new HashMap<>();
  private long mostBytes;
  private long start;
  private long end;
  private int fuel;

  DistinctStates(Tape values, Repeats repeats, MemoryAccount account) {
    this.repeats = repeats;
    this.values = values.newHead();
    this.space = new Arena(account);
  }

  void restartAt(long row) {
    start = row;
    end = row;
    forgetAll();
  }

  private void forgetAll() {
    states.clear();
    space.reset();
    mostBytes = 0;
  }

  /**
   * Moves to the frame of the batch's row {@code current}, and returns its state, which lasts until
   * the next call; 0 if it has none; or a negative number if the call must be repeated.
   */
  long moveTo(Spans frames, int current) {
    fuel = Pass.FUEL / 8;
    if (frames.start[current] >= end) {
      restartAt(frames.start[current]);
    } else if (mostBytes > 0 && space.bytes() > mostBytes) {
      forgetAll();
    }
    for (; start < frames.start[current] && --fuel >= 0; start++) {
      forget(start);
      long next = repeats.nextOf(start, current);
      if (next < end) {
        forget(next);
      }
    }
    for (; end < frames.end[current] && --fuel >= 0; end++) {
      forget(end);
    }
    if (fuel < 0 || start == end) {
      return fuel < 0 ? UNFINISHED : Combination.NONE;
    }
    int level = LOWEST;
    while (start >> (BITS * level) != (end - 1) >> (BITS * level)) {
      level++;
    }
    long state = stateOf(level, start >> (BITS * level), current);
    if (state != UNFINISHED && mostBytes == 0) {
      mostBytes = 4 * space.bytes() + Combination.LEAST_BYTES;
    }
    return state;
  }

  private void forget(long row) {
    for (int level = LOWEST; !states.isEmpty() && BITS * level < Long.SIZE; level++) {
      states.remove(key(level, row >> (BITS * level)));
    }
  }

  private static long key(int level, long node) {
    return node * Long.SIZE + level;
  }

  private long stateOf(int level, long node, int current) {
    Long known = states.get(key(level, node));
    if (known != null || fuel < 0) {
      return known != null ? known : UNFINISHED;
    }
    int shift = level == LOWEST ? 0 : BITS * (level - 1);
    long first = Math.max(start, node << (BITS * level)) >> shift;
    long last = (Math.min(end, (node + 1) << (BITS * level)) - 1) >> shift;
    long state = Combination.NONE;
    for (long child = first; child <= last; child++, fuel--) {
      if (level > LOWEST) {
        long part = stateOf(level - 1, child, current);
        if (part == UNFINISHED) {
          return UNFINISHED;
        }
        state = Combination.add(state, part, space);
      } else if (repeats.isFirstFrom(start, child, current)) {
        state = Combination.add(state, values, child, space);
      }
    }
    states.put(key(level, node), state);
    return state;
  }

  @Override
  public void close() {
    space.close();
  }
}
