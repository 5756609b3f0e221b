package dev.slotwise.planner.parse;

import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.jspecify.annotations.Nullable;

/** The reserved calls that stand for the syntax of ARRAY and STRUCT; see {@link Syntax#is}. */
public final class NestedSyntax {
  /** A call of the type as written, or of just the word ARRAY, and then the elements. */
  public static final String ARRAY = "$ARRAY";

  /** A call of the query in {@code ARRAY(query)}. */
  public static final String ARRAY_QUERY = "$ARRAY_QUERY";

  /** A call of the type as written, or of just the word STRUCT, and then the fields. */
  public static final String STRUCT = "$STRUCT";

  /** A call of a value and what is in the brackets after it. */
  public static final String SUBSCRIPT = "$SUBSCRIPT";

  /** A call of a value that is not just a name, and the name or star after its dot. */
  public static final String FIELD = "$FIELD";

  /** A call of a FROM item and the name of its offset. */
  public static final String WITH_OFFSET = "$WITH_OFFSET";

  /** This and the next four follow the arguments of an aggregate, as further operands. */
  public static final String IGNORE_NULLS = "$IGNORE_NULLS";

  public static final String RESPECT_NULLS = "$RESPECT_NULLS";
  public static final String WHERE = "$WHERE";
  public static final String ORDER_BY = "$ORDER_BY";
  public static final String LIMIT = "$LIMIT";

  private NestedSyntax() {}

  /** The word after SELECT AS, or null if there is none. */
  public static @Nullable SqlIdentifier selectAs(SqlSelect select) {
    SqlNodeList hints = select.getHints();
    return hints != null && !hints.isEmpty() && hints.get(0) instanceof SqlIdentifier word
        ? word
        : null;
  }
}
