package dev.slotwise.exec.regex;

import dev.slotwise.exec.memory.OffHeap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs a program at one table lookup a byte. A state is the instructions that are alive, the
 * preferred first, and is made when a text first reaches it. One thread's.
 */
final class Dfa {
  static final int NO_MATCH = -1;

  /** The program has more states than are worth keeping. */
  static final int GAVE_UP = -2;

  private static final int MOST_TRANSITIONS = 1 << 16;
  private static final int MOST_STATES = 1000;

  // A transition is the offset of a state's row in the table, shifted, with these bits below it.
  private static final int MATCHED = 1;
  private static final int DEAD = 2;
  private static final int UNKNOWN = 4;
  private static final int FLAG_BITS = 3;

  private final Program program;

  private final boolean longest;

  /** Bytes that no instruction tells apart have the same class. */
  private final int[] classOf = new int[256];

  private final int classes;
  private final Map<List<Integer>, Integer> known = new HashMap<>();
  private final List<List<Integer>> states = new ArrayList<>();
  private final BitSet matchesAtEdge = new BitSet();
  private final int fromEdge;
  private final int fromInside;
  private final boolean matchesEmptyText;
  private int[] table = new int[0];

  /** Without {@code longest}, a match ends the ways that were less preferred. */
  Dfa(Program program, int entry, boolean longest) {
    this.program = program;

    this.longest = longest;
    for (int value = 1; value < 256; value++) {
      boolean differs = false;
      for (int at = 0; at < program.size() && !differs; at++) {
        differs =
            program.ops[at] == Program.Op.BYTE
                && program.sets[at][value] != program.sets[at][value - 1];
      }
      classOf[value] = classOf[value - 1] + (differs ? 1 : 0);
    }
    this.classes = classOf[255] + 1;
    this.fromEdge = stateOf(reach(List.of(entry), true, false));
    this.fromInside = stateOf(reach(List.of(entry), false, false));
    this.matchesEmptyText = hasMatch(reach(List.of(entry), true, true));
  }

  /** The end of the preferred match from an offset on; with {@code any}, of the first one seen. */
  int forwards(long text, int from, int length, boolean any) {
    if (length == 0) {
      return matchesEmptyText ? 0 : NO_MATCH;
    }
    int state = from == 0 ? fromEdge : fromInside;
    int end = NO_MATCH;
    for (int at = from; ; at++) {
      if ((state & MATCHED) != 0) {
        end = at;
      }
      if ((state & DEAD) != 0 || (any && end >= 0)) {
        return end;
      }
      if (at == length) {
        return matchesAtEdge.get(state >>> FLAG_BITS) ? at : end;
      }
      state = step(state, OffHeap.getByte(text + at) & 0xFF);
      if (state == UNKNOWN) {
        return GAVE_UP;
      }
    }
  }

  /** The least start, from {@code from} on, of a match that ends at {@code end}. */
  int backwards(long text, int from, int end, int length) {
    int state = end == length ? fromEdge : fromInside;
    int start = end;
    for (int at = end; (state & DEAD) == 0; at--) {
      if ((state & MATCHED) != 0 || (at == 0 && matchesAtEdge.get(state >>> FLAG_BITS))) {
        start = at;
      }
      if (at == from) {
        break;
      }
      state = step(state, OffHeap.getByte(text + at - 1) & 0xFF);
      if (state == UNKNOWN) {
        return GAVE_UP;
      }
    }
    return start;
  }

  private int step(int state, int value) {
    int following = table[(state >>> FLAG_BITS) + classOf[value]];
    return following != UNKNOWN ? following : learn(state >>> FLAG_BITS, value);
  }

  private int learn(int row, int value) {
    if (states.size() >= MOST_STATES || states.size() * classes > MOST_TRANSITIONS) {
      return UNKNOWN;
    }
    List<Integer> moved = new ArrayList<>();
    for (int at : states.get(row / classes)) {
      if (program.ops[at] == Program.Op.BYTE && program.sets[at][value]) {
        moved.add(program.next[at]);
      }
    }
    int state = stateOf(reach(moved, false, false));
    table[row + classOf[value]] = state;
    return state;
  }

  private int stateOf(List<Integer> alive) {
    Integer state = known.get(alive);
    if (state != null) {
      return state;
    }
    int row = states.size() * classes;
    states.add(alive);
    if (table.length < row + classes) {
      table = Arrays.copyOf(table, 2 * (row + classes));
    }
    Arrays.fill(table, row, row + classes, UNKNOWN);
    matchesAtEdge.set(row, hasMatch(reach(alive, false, true)));
    int made = (row << FLAG_BITS) | (hasMatch(alive) ? MATCHED : 0) | (alive.isEmpty() ? DEAD : 0);
    known.put(alive, made);
    return made;
  }

  private boolean hasMatch(List<Integer> alive) {
    return alive.stream().anyMatch(at -> program.ops[at] == Program.Op.MATCH);
  }

  /** The instructions that wait for input after those that take none are followed. */
  private List<Integer> reach(List<Integer> starts, boolean nearEdge, boolean farEdge) {
    List<Integer> alive = new ArrayList<>();
    BitSet seen = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(starts);
    while (!open.isEmpty()) {
      int at = open.pop();
      if (seen.get(at)) {
        continue;
      }
      seen.set(at);
      Program.Op op = program.ops[at];
      if (op == Program.Op.SPLIT) {
        open.push(program.other[at]);
      }
      if (op == Program.Op.BYTE
          || op == Program.Op.MATCH
          || (op == Program.Op.FAR_EDGE && !farEdge)) {
        alive.add(at);
      } else if (op != Program.Op.NEAR_EDGE || nearEdge) {
        open.push(program.next[at]);
      }
      if (op == Program.Op.MATCH && !longest) {
        break;
      }
    }
    return alive;
  }
}
