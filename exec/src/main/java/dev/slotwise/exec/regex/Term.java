package dev.slotwise.exec.regex;

import java.util.BitSet;
import java.util.List;

/** A part of a regular expression, over bytes. */
sealed interface Term {
  default boolean canBeEmpty() {
    return true;
  }

  /** One byte out of a set. */
  record Bytes(BitSet set) implements Term {
    static Bytes range(int low, int high) {
      BitSet set = new BitSet();
      set.set(low, high + 1);
      return new Bytes(set);
    }

    @Override
    public boolean canBeEmpty() {
      return false;
    }
  }

  record Sequence(List<Term> parts) implements Term {
    @Override
    public boolean canBeEmpty() {
      return parts.stream().allMatch(Term::canBeEmpty);
    }
  }

  /** An earlier choice is preferred. */
  record Choice(List<Term> choices) implements Term {
    @Override
    public boolean canBeEmpty() {
      return choices.stream().anyMatch(Term::canBeEmpty);
    }
  }

  /** Any number of times. The body is never empty. */
  record Loop(Term body, boolean greedy) implements Term {}

  record Group(int number, Term body) implements Term {
    @Override
    public boolean canBeEmpty() {
      return body.canBeEmpty();
    }
  }

  /** The start or the end of the text. */
  record Edge(boolean start) implements Term {}
}
