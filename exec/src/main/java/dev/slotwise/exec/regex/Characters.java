package dev.slotwise.exec.regex;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A set of code points, and the terms that match one of them in UTF-8 or as a byte. */
final class Characters {
  private static final int ASCII = 128;
  private static final int KELVIN_SIGN = 0x212A;
  private static final int LONG_S = 0x17F;
  private static final int[] LAST_OF_WIDTH = {0x7F, 0x7FF, 0xFFFF, Character.MAX_CODE_POINT};

  private final BitSet points = new BitSet();
  private boolean negated;

  Characters add(int low, int high) {
    points.set(low, high + 1);
    return this;
  }

  /** Adds {@code \d}, {@code \s} or {@code \w}. */
  Characters addNamed(int letter) {
    return switch (letter) {
      case 'd' -> add('0', '9');
      case 's' -> add('\t', '\n').add('\f', '\r').add(' ', ' ');
      default -> add('0', '9').add('A', 'Z').add('a', 'z').add('_', '_');
    };
  }

  Characters negate() {
    negated = true;
    return this;
  }

  boolean isAscii() {
    return points.length() <= ASCII;
  }

  /** Adds the other cases of ASCII letters, two of which lie outside it. */
  void addOtherCases() {
    for (int lower = 'a'; lower <= 'z'; lower++) {
      int upper = Character.toUpperCase(lower);
      if (points.get(lower) || points.get(upper)) {
        points.set(lower);
        points.set(upper);
      }
    }
    points.set(KELVIN_SIGN, points.get('k'));
    points.set(LONG_S, points.get('s'));
  }

  Term one(boolean binary) {
    if (binary) {
      return new Term.Bytes(below(256));
    }
    List<Term> choices = new ArrayList<>(List.of(new Term.Bytes(below(ASCII))));
    for (int low = next(ASCII, true); low <= Character.MAX_CODE_POINT; ) {
      int end = next(low, false);
      encode(low, end - 1, choices);
      low = next(end, true);
    }
    return choices.size() == 1 ? choices.get(0) : new Term.Choice(choices);
  }

  /**
   * As many as there are. Where all beyond ASCII belong, it takes bytes: a greedy loop that stops
   * inside a character leads nowhere that stopping after it has not.
   */
  Term many(boolean binary) {
    if (binary || !negated || !isAscii()) {
      return new Term.Loop(one(binary), true);
    }
    return new Term.Loop(new Term.Bytes(below(256)), true);
  }

  private BitSet below(int end) {
    BitSet set = points.get(0, end);
    if (negated) {
      set.flip(0, end);
    }
    return set;
  }

  /** The first code point from one on that is, or is not, a member; or one past the last. */
  private int next(int from, boolean member) {
    int point = member != negated ? points.nextSetBit(from) : points.nextClearBit(from);
    return point < 0 ? Character.MAX_CODE_POINT + 1 : point;
  }

  /** Divides a range until each byte of its encoding is a range by itself. */
  private static void encode(int low, int high, List<Term> choices) {
    int width = 1;
    while (low > LAST_OF_WIDTH[width - 1]) {
      width++;
    }
    int last = Math.min(high, LAST_OF_WIDTH[width - 1]);
    for (int tail = 1; tail < width && last == high; tail++) {
      int mask = (1 << (6 * tail)) - 1;
      if ((low & ~mask) != (high & ~mask)) {
        last = (low & mask) != 0 ? low | mask : (high & mask) != mask ? (high & ~mask) - 1 : high;
      }
    }
    if (last < high) {
      encode(low, last, choices);
      encode(last + 1, high, choices);
      return;
    }
    List<Term> bytes = new ArrayList<>();
    for (int tail = width - 1; tail >= 0; tail--) {
      int marker = tail == width - 1 ? (0xFF00 >> width) & 0xFF : 0x80;
      bytes.add(
          Term.Bytes.range(
              marker | ((low >> (6 * tail)) & 0x3F), marker | ((high >> (6 * tail)) & 0x3F)));
    }
    choices.add(new Term.Sequence(bytes));
  }
}
