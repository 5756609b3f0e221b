package dev.slotwise.exec.regex;

import org.jspecify.annotations.Nullable;

/** Searches raw bytes for one pattern. One thread's. */
public final class Automaton {
  /** How a search ended. After {@code UNDECIDED} the caller has to search in another way. */
  public enum Outcome {
    FOUND,
    ABSENT,
    UNDECIDED
  }

  private final Dfa ends;
  private final Dfa starts;
  private final Backtracker groups;

  private Automaton(Program forwards, Program backwards) {
    this.ends = new Dfa(forwards, forwards.searching, false);
    this.starts = new Dfa(backwards, backwards.anchored, true);
    this.groups = new Backtracker(forwards);
  }

  /**
   * Takes a valid pattern, and returns null if it is of a kind that this does not run.
   *
   * @param binary whether each byte is a character, and the text need not be UTF-8
   */
  public static @Nullable Automaton of(String pattern, boolean binary) {
    Term term = pattern.length() > Program.MOST_INSTRUCTIONS ? null : Syntax.read(pattern, binary);
    if (term == null) {
      return null;
    }
    Program forwards = new Program(term, false);
    return forwards.isComplete() ? new Automaton(forwards, new Program(term, true)) : null;
  }

  public Outcome occursIn(long text, int length) {
    return outcome(ends.forwards(text, 0, length, true));
  }

  /**
   * Finds the leftmost match from an offset on, and sets the start and end of each group in {@code
   * bounds}, or -1 for a group that took no part.
   */
  public Outcome find(long text, int from, int length, int[] bounds) {
    int end = ends.forwards(text, from, length, false);
    int start = end < 0 ? end : starts.backwards(text, from, end, length);
    if (start < 0) {
      return outcome(start);
    }
    bounds[0] = start;
    bounds[1] = end;
    return bounds.length == 2 || groups.run(text, start, end, length, bounds)
        ? Outcome.FOUND
        : Outcome.UNDECIDED;
  }

  private static Outcome outcome(int offset) {
    return offset >= 0
        ? Outcome.FOUND
        : offset == Dfa.NO_MATCH ? Outcome.ABSENT : Outcome.UNDECIDED;
  }
}
