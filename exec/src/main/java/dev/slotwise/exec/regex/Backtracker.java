package dev.slotwise.exec.regex;

import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;

/**
 * Finds the groups of a match whose bounds are known. It tries each choice at each position at most
 * once, so it takes linear time. One thread's.
 */
final class Backtracker {
  private static final long MOST_BITS = 1 << 18;

  private final Program program;

  /** The number of each instruction among those that choose. */
  private final int[] choiceOf;

  private final int choices;
  private long[] tried = new long[0];

  /** Pairs of an instruction and a position, or of a bound's complement and its earlier value. */
  private int[] stack = new int[64];

  private int depth;

  Backtracker(Program program) {
    this.program = program;
    this.choiceOf = new int[program.size()];
    int count = 0;
    for (int at = 0; at < choiceOf.length; at++) {
      choiceOf[at] = program.ops[at] == Program.Op.SPLIT ? count++ : -1;
    }
    this.choices = count;
  }

  /** Fills in the bounds of the groups, or returns false if the match is too long for that. */
  boolean run(long text, int start, int end, int length, int[] bounds) {
    long bits = (end - start + 1L) * choices;
    if (bits > MOST_BITS) {
      return false;
    }
    int words = (int) (bits >>> 6) + 1;
    tried = tried.length < words ? new long[2 * words] : tried;
    Arrays.fill(tried, 0, words, 0);
    Arrays.fill(bounds, -1);
    depth = 0;
    push(program.anchored, start);
    while (depth > 0) {
      int position = stack[--depth];
      int at = stack[--depth];
      if (at < 0) {
        bounds[~at] = position;
      } else if (follow(at, position, text, start, end, length, bounds)) {
        return true;
      }
    }
    return false;
  }

  private boolean follow(
      int first, int from, long text, int start, int end, int length, int[] bounds) {
    int position = from;
    for (int at = first; ; at = program.next[at]) {
      Program.Op op = program.ops[at];
      if (op == Program.Op.BYTE) {
        if (position == end || !program.sets[at][OffHeap.getByte(text + position++) & 0xFF]) {
          return false;
        }
      } else if (op == Program.Op.SPLIT) {
        int bit = (position - start) * choices + choiceOf[at];
        if ((tried[bit >>> 6] & (1L << bit)) != 0) {
          return false;
        }
        tried[bit >>> 6] |= 1L << bit;
        push(program.other[at], position);
      } else if (op == Program.Op.SAVE) {
        push(~program.other[at], bounds[program.other[at]]);
        bounds[program.other[at]] = position;
      } else if (op == Program.Op.MATCH) {
        return position == end;
      } else if (position != (op == Program.Op.NEAR_EDGE ? 0 : length)) {
        return false;
      }
    }
  }

  private void push(int at, int value) {
    if (depth == stack.length) {
      stack = Arrays.copyOf(stack, 2 * depth);
    }
    stack[depth++] = at;
    stack[depth++] = value;
  }
}
