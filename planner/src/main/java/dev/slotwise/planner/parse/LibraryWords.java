package dev.slotwise.planner.parse;

import dev.slotwise.planner.parse.grammar.GrammarConstants;
import dev.slotwise.planner.text.TypeNames;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The tokens of bit operators, EXTRACT, AT TIME ZONE, intervals and the FORMAT of a cast. */
final class LibraryWords {
  /** A token of the grammar, made of {@code length} tokens of the lexer. */
  record Joined(int kind, int length) {}

  private LibraryWords() {}

  /** The token that starts at {@code word.apply(0)}, or null if it is not one of these. */
  static @Nullable Joined at(IntFunction<String> word) {
    String first = word.apply(0);
    String next = word.apply(1);
    if (word.apply(-1).equals(".")) {
      return null;
    }
    return switch (first) {
      case "&", "^" -> new Joined(GrammarConstants.BIT_OPERATOR, 1);
      case "|" ->
          next.equals("|") || next.equals(">")
              ? null
              : new Joined(GrammarConstants.BIT_OPERATOR, 1);
      case "<", ">" -> next.equals(first) ? new Joined(GrammarConstants.BIT_OPERATOR, 2) : null;
      case "~" -> new Joined(GrammarConstants.BIT_COMPLEMENT, 1);
      case "EXTRACT" -> next.equals("(") ? new Joined(GrammarConstants.EXTRACT_PART, 1) : null;
      case "AT" ->
          next.equals("TIME") && word.apply(2).equals("ZONE")
              ? new Joined(GrammarConstants.AT_TIME_ZONE, 3)
              : null;
      case "INTERVAL" ->
          word.apply(-1).equals("AS") && next.equals(")")
              ? new Joined(GrammarConstants.IDENTIFIER, 1)
              : null;
      case "TO" ->
          Keywords.INTERVAL_UNITS.contains(word.apply(-1)) && Keywords.INTERVAL_UNITS.contains(next)
              ? new Joined(GrammarConstants.TO_UNIT, 2)
              : null;
      case "FORMAT" ->
          word.apply(-2).equals("AS") && TypeNames.isKnown(word.apply(-1))
              ? new Joined(GrammarConstants.FORMAT, 1)
              : null;
      default -> null;
    };
  }
}
