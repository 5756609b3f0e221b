package dev.slotwise.planner.parse;

import dev.slotwise.planner.parse.grammar.GrammarConstants;
import java.util.List;
import java.util.Set;

/**
 * The calls that the grammar leaves for some clauses of a query, and the words that start those.
 */
public final class QuerySyntax {
  /** A star, and lists of names to drop, of items that replace columns, and of new names. */
  public static final String STAR = "$STAR";

  /** The keys of DISTINCT ON, among the hints of a select. */
  public static final String DISTINCT_ON = "$DISTINCT_ON";

  /** The one element of GROUP BY ALL. */
  public static final String ALL = "$ALL";

  /**
   * After LIKE: the word ANY, SOME or ALL, and a list of patterns, of one query or of one UNNEST.
   */
  public static final String PATTERNS = "$PATTERNS";

  /** A table, a list of aggregates, the expression after FOR, and the list after IN. */
  public static final String PIVOT = "$PIVOT";

  /** A table, a list of names, the name after FOR, the list after IN, and any word before NULLS. */
  public static final String UNPIVOT = "$UNPIVOT";

  private static final Set<String> BEFORE_STAR =
      Set.of("SELECT", "DISTINCT", "ALL", "STRUCT", "VALUE", ",", ".");
  private static final Set<String> BEFORE_NAME =
      Set.of("AS", "FROM", "JOIN", "WITH", "RECURSIVE", "SELECT", ",", "(", ".");
  private static final Set<String> AFTER_CLAUSE =
      Set.of(
          ")",
          ";",
          "UNION",
          "INTERSECT",
          "EXCEPT",
          "ORDER",
          "LIMIT",
          "WHERE",
          "HAVING",
          "QUALIFY",
          "WINDOW",
          "OFFSET",
          "FETCH",
          "|");
  private static final Set<String> CLAUSES =
      Set.of("SELECT", "FROM", "WHERE", "BY", "HAVING", "LIMIT", "VALUES", "(", ";");

  private final List<String> words;

  /** The words are as for {@link Keywords#isKeyword}. */
  QuerySyntax(List<String> words) {
    this.words = words;
  }

  /** The kind of token that the word at an index is, or -1 if it starts none of these clauses. */
  int kind(int at) {
    String before = word(at - 1);
    boolean opens = word(at + 1).equals("(");
    return switch (word(at)) {
      case "EXCEPT", "EXCLUDE" -> opens && isStar(at - 1) ? GrammarConstants.STAR_EXCEPT : -1;
      case "REPLACE" ->
          opens
                  && (isStar(at - 1)
                      || (before.equals(")")
                          && kind(previous(at - 1)) == GrammarConstants.STAR_EXCEPT))
              ? GrammarConstants.STAR_REPLACE
              : -1;
      case "ALL", "ANY", "SOME" -> {
        if (before.equals("LIKE") || before.equals("ILIKE")) {
          yield GrammarConstants.LIKE_QUANTIFIER;
        }
        yield word(at).equals("ALL")
                && before.equals("BY")
                && AFTER_CLAUSE.contains(word(at + 1))
                && word(at - 2).equals("GROUP")
            ? GrammarConstants.GROUP_BY_ALL
            : -1;
      }
      case "FROM" -> startsQuery(at) ? GrammarConstants.QUERY_FROM : -1;
      case "TABLESAMPLE" -> before.equals(".") ? -1 : GrammarConstants.SAMPLE_CLAUSE;
      case "PIVOT" -> opens && !BEFORE_NAME.contains(before) ? GrammarConstants.PIVOT_CLAUSE : -1;
      case "UNPIVOT" ->
          (opens || (word(at + 1).matches("(IN|EX)CLUDE") && word(at + 2).equals("NULLS")))
                  && !BEFORE_NAME.contains(before)
              ? GrammarConstants.UNPIVOT_CLAUSE
              : -1;
      case "OFFSET" ->
          !before.equals("LIMIT") && clauseOf(at).equals("LIMIT") ? GrammarConstants.OFFSET : -1;
      default -> -1;
    };
  }

  /** Whether the token at an index is a comma after the last item of a select list. */
  boolean isTrailingComma(int at) {
    return word(at).equals(",")
        && (word(at + 1).equals("FROM")
            || (AFTER_CLAUSE.contains(word(at + 1))
                && !word(at + 1).equals("OFFSET")
                && clauseOf(at).equals("SELECT")));
  }

  private boolean startsQuery(int at) {
    String before = word(at - 1);
    if (before.equals(")")) {
      int opening = previous(at - 1);
      return word(opening).equals("AS") && !clauseOf(at).equals("SELECT");
    }
    return before.equals(";")
        || (before.equals("(") && !word(at - 2).equals("TRIM"))
        || Set.of("UNION", "INTERSECT", "EXCEPT")
            .contains(word(before.equals("ALL") || before.equals("DISTINCT") ? at - 2 : at - 1));
  }

  private boolean isStar(int at) {
    return word(at).equals("*") && BEFORE_STAR.contains(word(at - 1));
  }

  private String clauseOf(int at) {
    int index = previous(at);
    while (!CLAUSES.contains(word(index))) {
      index = previous(index);
    }
    return word(index);
  }

  /** The index before a word, or for a closing parenthesis the one before its opening one. */
  private int previous(int at) {
    int index = at;
    int depth = 0;
    do {
      depth += word(index).equals(")") ? 1 : word(index).equals("(") ? -1 : 0;
      index--;
    } while (depth > 0 && index >= 0);
    return index;
  }

  private String word(int at) {
    return at < 0 || at >= words.size() ? ";" : words.get(at);
  }
}
