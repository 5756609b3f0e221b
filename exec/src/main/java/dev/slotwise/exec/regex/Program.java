package dev.slotwise.exec.regex;

import java.util.List;

/** A term as a graph of instructions, to be run forwards or backwards over a text. */
final class Program {
  static final int MOST_INSTRUCTIONS = 2000;

  /** What an instruction does before it goes on to its {@link #next}. */
  enum Op {
    /** Takes a byte of its set. */
    BYTE,
    /** Goes to {@link #other} if the way by {@link #next} fails. */
    SPLIT,
    /** Notes the position as bound number {@link #other} of the groups. */
    SAVE,
    /** Passes only at the edge of the text where the run begins. */
    NEAR_EDGE,
    FAR_EDGE,
    MATCH
  }

  final Op[] ops = new Op[MOST_INSTRUCTIONS + 1];
  final int[] next = new int[ops.length];
  final int[] other = new int[ops.length];
  final boolean[][] sets = new boolean[ops.length][];

  /** Where a match that begins at the first byte starts. */
  final int anchored;

  /** Where the search for the earliest match starts. */
  final int searching;

  private final boolean backwards;
  private int size;

  Program(Term term, boolean backwards) {
    this.backwards = backwards;
    int match = add(Op.MATCH, 0, 0);
    this.anchored = emit(term, match);
    this.searching = emit(new Term.Loop(Term.Bytes.range(0, 255), false), anchored);
  }

  int size() {
    return size;
  }

  /** Whether it had room for the whole term. If not, it must not be run. */
  boolean isComplete() {
    return size < MOST_INSTRUCTIONS;
  }

  private int add(Op op, int then, int alternative) {
    ops[size] = op;
    next[size] = then;
    other[size] = alternative;
    return isComplete() ? size++ : size;
  }

  /** Adds a term that goes on to {@code then}, and returns its first instruction. */
  private int emit(Term term, int then) {
    if (!isComplete()) {
      return then;
    }
    if (term instanceof Term.Bytes bytes) {
      boolean[] set = new boolean[256];
      bytes.set().stream().forEach(value -> set[value] = true);
      sets[size] = set;
      return add(Op.BYTE, then, 0);
    }
    if (term instanceof Term.Sequence sequence) {
      List<Term> parts = sequence.parts();
      int first = then;
      for (int i = 0; i < parts.size(); i++) {
        first = emit(parts.get(backwards ? i : parts.size() - 1 - i), first);
      }
      return first;
    }
    if (term instanceof Term.Choice choice) {
      List<Term> choices = choice.choices();
      int first = emit(choices.get(choices.size() - 1), then);
      for (int i = choices.size() - 2; i >= 0; i--) {
        first = add(Op.SPLIT, emit(choices.get(i), then), first);
      }
      return first;
    }
    if (term instanceof Term.Loop loop) {
      int split = add(Op.SPLIT, then, then);
      int body = emit(loop.body(), split);
      (loop.greedy() ? next : other)[split] = body;
      return split;
    }
    if (term instanceof Term.Group group) {
      int end = add(Op.SAVE, then, 2 * group.number() + 1);
      return add(Op.SAVE, emit(group.body(), end), 2 * group.number());
    }
    return add(((Term.Edge) term).start() == backwards ? Op.FAR_EDGE : Op.NEAR_EDGE, then, 0);
  }
}
