package dev.slotwise.planner.parse;

import dev.slotwise.planner.text.Token;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The words of a window, which anywhere else can be names. */
final class WindowWords {
  private static final Set<String> QUERY_STARTS = Set.of("SELECT", "WITH", "VALUES", "FROM", "(");
  private static final Set<String> BEFORE_OPERAND = Set.of("BY", ",", ".", "+", "-", "*", "/");
  private static final Set<String> TREATING_NULLS =
      Set.of(
          "LAG",
          "LEAD",
          "FIRST_VALUE",
          "LAST_VALUE",
          "NTH_VALUE",
          "PERCENTILE_CONT",
          "PERCENTILE_DISC");

  private WindowWords() {}

  /** Whether the word at an index is a keyword of a window. */
  static boolean isKeyword(List<String> words, int index) {
    String before = word(words, index - 1);
    String after = word(words, index + 1);
    boolean placed =
        switch (word(words, index)) {
          case "PARTITION" -> after.equals("BY");
          case "ROWS", "RANGE" -> !BEFORE_OPERAND.contains(before) && !after.equals(")");
          case "GROUPS" ->
              !BEFORE_OPERAND.contains(before)
                  && Set.of("BETWEEN", "UNBOUNDED", "CURRENT", "0").contains(after);
          case "EXCLUDE" -> Set.of("ROW", "PRECEDING", "FOLLOWING").contains(before);
          case "NO", "TIES" -> before.equals("EXCLUDE");
          case "OTHERS" -> before.equals("NO");
          case "CURRENT" -> after.equals("ROW");
          case "ROW" -> before.equals("CURRENT");
          default -> false;
        };
    return placed && isInWindow(words, index);
  }

  /** Turns {@code LAG(x IGNORE NULLS)} into the standard's {@code LAG(x) IGNORE NULLS}. */
  static void moveNullTreatment(List<String> words, List<Token> tokens) {
    for (int i = 1; i + 1 < words.size(); i++) {
      if (words.get(i).equals("NULLS")
          && words.get(i + 1).equals(")")
          && Set.of("IGNORE", "RESPECT").contains(words.get(i - 1))
          && TREATING_NULLS.contains(word(words, opening(words, i) - 1))) {
        Collections.rotate(words.subList(i - 1, i + 2), 1);
        Collections.rotate(tokens.subList(i - 1, i + 2), 1);
        i++;
      }
    }
  }

  private static boolean isInWindow(List<String> words, int index) {
    int opening = opening(words, index);
    String before = word(words, opening - 1);
    return before.equals("OVER")
        || (before.equals("AS") && !QUERY_STARTS.contains(word(words, opening + 1)));
  }

  /** The index of the parenthesis that is open at a word, or -1. */
  private static int opening(List<String> words, int index) {
    int at = index - 1;
    for (int depth = 0; at >= 0 && (depth > 0 || !words.get(at).equals("(")); at--) {
      depth += words.get(at).equals(")") ? 1 : words.get(at).equals("(") ? -1 : 0;
    }
    return at;
  }

  private static String word(List<String> words, int index) {
    return index < 0 || index >= words.size() ? ";" : words.get(index);
  }
}
