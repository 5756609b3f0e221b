package dev.slotwise.planner.parse;

import dev.slotwise.planner.parse.LibraryWords.Joined;
import dev.slotwise.planner.parse.grammar.GrammarConstants;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Token;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Runs of tokens that the grammar sees as one token, or as none. */
final class Phrasing {
  private static final Set<String> SET_OPERATORS = Set.of("UNION", "INTERSECT", "EXCEPT");
  private static final Set<String> MODIFIERS =
      Set.of("IGNORE", "RESPECT", "WHERE", "HAVING", "ORDER", "LIMIT");
  private static final Set<String> NOT_ARGUMENTS =
      Set.of("SELECT", "WITH", "FROM", "VALUES", "ORDER", "WHERE");

  private Phrasing() {}

  /** Drops what has no effect, such as hints, and joins the parts of a string in GoogleSQL. */
  static void simplify(List<String> words, List<Token> tokens, Dialect dialect) {
    int kept = 0;
    for (int i = 0; i < words.size(); i++) {
      int at = i;
      String before = kept == 0 ? ";" : words.get(kept - 1);
      int idle = idle(before, ahead -> at + ahead < words.size() ? words.get(at + ahead) : ";");
      if (idle > 0) {
        i += idle - 1;
      } else if (dialect == Dialect.GOOGLESQL && before.equals("'") && words.get(i).equals("'")) {
        tokens.set(
            kept - 1,
            new Token(Token.Category.STRING, tokens.get(kept - 1).start(), tokens.get(i).end()));
      } else if (!before.equals("=")
          || !words.get(i).equals("=")
          || tokens.get(kept - 1).end() != tokens.get(i).start()) {
        words.set(kept, words.get(i));
        tokens.set(kept++, tokens.get(i));
      }
    }
    words.subList(kept, words.size()).clear();
    tokens.subList(kept, tokens.size()).clear();
  }

  private static int idle(String before, IntFunction<String> word) {
    if (word.apply(0).equals("@") && word.apply(1).equals("{")) {
      return Math.max(0, after(word, 1, "{", "}"));
    }
    int not = word.apply(0).equals("NOT") ? 1 : 0;
    return before.equals("AS")
            && word.apply(not).equals("MATERIALIZED")
            && word.apply(not + 1).equals("(")
            && Set.of("SELECT", "WITH", "VALUES", "FROM", "(").contains(word.apply(not + 2))
        ? not + 1
        : 0;
  }

  /** The token that starts at {@code word.apply(0)}, or null if it is not one of these. */
  static @Nullable Joined at(IntFunction<String> word) {
    String next = word.apply(1);
    return switch (word.apply(0)) {
      case "|" -> next.equals(">") ? new Joined(GrammarConstants.PIPE, 2) : null;
      case ":" ->
          next.equals(":") ? new Joined(GrammarConstants.CAST_TO, endOfType(word, 2)) : null;
      case "DISTINCT" ->
          next.equals("ON") && word.apply(2).equals("(")
              ? new Joined(GrammarConstants.DISTINCT_ON, 2)
              : null;
      case "WITH" ->
          next.equals("(") && word.apply(3).equals("AS")
              ? new Joined(GrammarConstants.WITH_VARIABLES, 1)
              : null;
      case "FULL", "LEFT", "INNER", "OUTER", "UNION", "INTERSECT", "EXCEPT" -> setByName(word);
      default -> null;
    };
  }

  private static int endOfType(IntFunction<String> word, int start) {
    int at = start + (Set.of("PRECISION", "VARYING").contains(word.apply(start + 1)) ? 2 : 1);
    if (word.apply(at).equals("(")) {
      at = Math.max(at, after(word, at, "(", ")"));
    } else if (Set.of("ARRAY", "STRUCT").contains(word.apply(start))) {
      at = Math.max(at, after(word, at, "<", ">"));
    }
    return word.apply(at).startsWith("WITH") && word.apply(at + 1).equals("TIME") ? at + 3 : at;
  }

  private static @Nullable Joined setByName(IntFunction<String> word) {
    int at = Set.of("FULL", "LEFT", "INNER").contains(word.apply(0)) ? 1 : 0;
    at += word.apply(at).equals("OUTER") ? 1 : 0;
    if (!SET_OPERATORS.contains(word.apply(at++))) {
      return null;
    }
    at += Set.of("ALL", "DISTINCT").contains(word.apply(at)) ? 1 : 0;
    at += word.apply(at).equals("STRICT") ? 1 : 0;
    boolean byName = word.apply(at).equals("BY") && word.apply(at + 1).equals("NAME");
    if (!byName && !word.apply(at).equals("CORRESPONDING")) {
      return null;
    }
    at += byName ? 2 : 1;
    boolean listed = word.apply(at).equals(byName ? "ON" : "BY") && word.apply(at + 1).equals("(");
    return new Joined(
        GrammarConstants.SET_BY_NAME, listed ? Math.max(at, after(word, at + 1, "(", ")")) : at);
  }

  /** Whether the name at {@code word.apply(0)} is called with a clause such as ORDER BY inside. */
  static boolean hasModifiers(IntFunction<String> word) {
    boolean query =
        NOT_ARGUMENTS.contains(word.apply(2))
            && !(word.apply(2).equals("WITH") && word.apply(3).equals("("));
    if (!word.apply(1).equals("(") || query) {
      return false;
    }
    for (int at = 2, depth = 1; depth > 0 && !word.apply(at).equals(";"); at++) {
      String each = word.apply(at);
      depth += each.equals("(") ? 1 : each.equals(")") ? -1 : 0;
      if (depth == 1
          && MODIFIERS.contains(each)
          && !word.apply(at - 1).equals(".")
          && (Keywords.isReserved(each) || word.apply(at + 1).equals("NULLS"))) {
        return true;
      }
    }
    return false;
  }

  /** The position after the bracket that closes the one at {@code start}, or -1. */
  private static int after(IntFunction<String> word, int start, String opening, String closing) {
    for (int at = start, depth = 0; !word.apply(at).equals(";"); at++) {
      depth += word.apply(at).equals(opening) ? 1 : word.apply(at).equals(closing) ? -1 : 0;
      if (depth == 0) {
        return at + 1;
      }
    }
    return -1;
  }
}
