package dev.slotwise.planner.parse.grammar;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserUtil;

/**
 * Turns the operands and operators of an expression into a tree. Calcite's way takes quadratic time
 * and gives a tree as deep as the expression is long, so chains of OR and AND are halved first.
 */
final class Chains {
  private static final int SHORT = 64;
  private static final int MAX_OPERATORS = 1_000;

  private Chains() {}

  static SqlNode toTree(List<Object> terms) {
    if (terms.size() > SHORT) {
      for (SqlKind kind : List.of(SqlKind.OR, SqlKind.AND)) {
        List<Integer> places = placesOf(kind, terms);
        if (!places.isEmpty()) {
          int middle = places.get(places.size() / 2);
          SqlParserUtil.ToTreeListItem operator = (SqlParserUtil.ToTreeListItem) terms.get(middle);
          return operator
              .getOperator()
              .createCall(
                  operator.getPos(),
                  toTree(terms.subList(0, middle)),
                  toTree(terms.subList(middle + 1, terms.size())));
        }
      }
      if (terms.stream().filter(SqlParserUtil.ToTreeListItem.class::isInstance).count()
          > MAX_OPERATORS) {
        throw new QueryException(
            SqlState.LIMIT_EXCEEDED,
            "An expression has a chain of more than "
                + MAX_OPERATORS
                + " operators other than AND and OR");
      }
    }
    return SqlParserUtil.toTree(new ArrayList<>(terms));
  }

  /** Leaves out the AND that belongs to a BETWEEN. */
  private static List<Integer> placesOf(SqlKind wanted, List<Object> terms) {
    List<Integer> places = new ArrayList<>();
    int betweens = 0;
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i) instanceof SqlParserUtil.ToTreeListItem item) {
        SqlKind kind = item.getOperator().getKind();
        if (kind == SqlKind.BETWEEN) {
          betweens++;
        } else if (kind == SqlKind.AND && betweens > 0) {
          betweens--;
        } else if (kind == wanted && betweens == 0) {
          places.add(i);
        }
      }
    }
    return places;
  }
}
