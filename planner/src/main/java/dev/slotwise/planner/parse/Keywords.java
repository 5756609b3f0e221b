package dev.slotwise.planner.parse;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which words the grammar sees as keywords. Calcite reserves hundreds; we reserve about as
 * few as GoogleSQL does, so that {@code value}, {@code date} and {@code user} can name columns.
 */
public final class Keywords {
  static final Set<String> INTERVAL_UNITS =
      words("YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND");

  private static final Set<String> RESERVED =
      words(
          """
          ALL AND ANY AS ASC BETWEEN BY CASE CAST CROSS CUBE DESC DISTINCT ELSE END ESCAPE EXCEPT
          EXISTS FALSE FETCH FOR FROM FULL GROUP GROUPING HAVING ILIKE IN INNER INTERSECT INTERVAL IS
          JOIN LATERAL LEFT LIKE LIMIT NATURAL NOT NULL ON OR ORDER OUTER OVER QUALIFY RECURSIVE RIGHT
          ROLLUP SELECT SOME THEN TRUE UNION USING WHEN WHERE WINDOW WITH""");

  /** The grammar itself lets these be names. */
  private static final Set<String> SOFT =
      words("FIRST FOLLOWING IGNORE LAST NULLS PRECEDING RESPECT SETS UNBOUNDED");

  private static final Set<String> BEFORE_QUERY =
      words("; ( ) UNION INTERSECT EXCEPT ALL DISTINCT");

  private Keywords() {}

  /** The words, in upper case, that need quotes to be names. */
  public static Set<String> reserved() {
    return RESERVED;
  }

  static boolean isReserved(String word) {
    return RESERVED.contains(word);
  }

  /**
   * Whether a word is a keyword between these neighbours. A neighbour is an upper-case word, a
   * symbol, {@code 0} for a number or parameter, {@code '} for a string, and {@code ;} for nothing.
   */
  static boolean isKeyword(String before, String word, String after, String afterThat) {
    if (before.equals(".")) {
      return false;
    }
    return switch (word) {
      case "POSITION", "SAFE_CAST", "SUBSTRING", "TRIM", "TRY_CAST", "UNNEST" -> after.equals("(");
      case "FILTER" -> after.equals("(") && afterThat.equals("WHERE");
      case "BOTH", "LEADING", "TRAILING" ->
          before.equals("(") && !after.equals(")") && !after.equals(",");
      case "VALUES" -> BEFORE_QUERY.contains(before) && Set.of("(", "0", "'").contains(after);
      case "OFFSET" -> after.equals("0");
      case "ORDINALITY" ->
          before.equals("WITH")
              && !after.equals("(")
              && !(after.equals("AS") && afterThat.equals("("));
      case "WITHIN" -> after.equals("GROUP") && !afterThat.equals("BY");
      case "ALL" -> !before.equals("BY");
      case "NEXT" -> before.equals("FETCH");
      case "ONLY" -> before.equals("ROW") || before.equals("ROWS");
      case "ROW", "ROWS" ->
          before.equals("0") && Set.of("ONLY", "FETCH", "LIMIT", ")", ";").contains(after);
      case "UNKNOWN" -> before.equals("IS") || before.equals("NOT");
      case "SYMMETRIC", "ASYMMETRIC" -> before.equals("BETWEEN");
      default -> RESERVED.contains(word) || SOFT.contains(word);
    };
  }

  /** The feature that starts with this token, if we know it and do not have it yet. */
  static @Nullable String unsupported(String before, String word, String after, String afterThat) {
    if (before.equals(".")) {
      return null;
    }
    boolean opens = after.equals("(");
    return switch (word) {
      case "MATCH_RECOGNIZE" -> opens ? word : null;
      case "@" -> "A system variable";
      case "COLLATE" -> word;
      case "REPEATABLE" -> opens && before.equals(")") ? "REPEATABLE in a sample" : null;
      case "SYSTEM_TIME" -> before.equals("FOR") ? "FOR SYSTEM_TIME" : null;
      case "WITH" -> after.equals("TIES") && before.startsWith("ROW") ? "WITH TIES" : null;
      case "OVERLAPS" -> opens && before.equals(")") && !afterThat.equals(")") ? word : null;

      case "SIMILAR" -> after.equals("TO") ? "SIMILAR TO" : null;

      // Each would otherwise be read as the alias of the table before it.
      case "ASOF", "SEMI", "ANTI", "POSITIONAL" ->
          after.equals("JOIN") && !before.equals("AS") ? word + " JOIN" : null;
      default -> null;
    };
  }

  private static Set<String> words(String list) {
    return Set.of(list.split("\\s+"));
  }
}
