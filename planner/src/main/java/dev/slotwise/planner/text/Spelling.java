package dev.slotwise.planner.text;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests what a misspelt name was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** A clause such as {@code ; did you mean x?}, or nothing if no candidate is near. */
  public static String suggest(String wrong, Collection<String> candidates) {
    String target = wrong.toLowerCase(Locale.ROOT);
    String best = null;
    int least = Math.max(1, Math.min(4, (target.length() + 1) / 3)) + 1;
    for (String candidate : candidates) {
      if (Math.abs(candidate.length() - target.length()) < least) {
        int distance = distance(target, candidate.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          best = candidate;
        }
      }
    }
    return best == null ? "" : "; did you mean " + best + "?";
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[] older = new int[b.length() + 1];
    int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(previous[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = previous;
      previous = row;
    }
    return previous[b.length()];
  }
}
