package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.planner.typing.Calls;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Rewrites LIKE ANY and LIKE ALL, over a list, an array or a query. A NOT applies to each pattern.
 */
final class LikePatterns {
  private LikePatterns() {}

  /** The second operand of {@code like} is a {@link QuerySyntax#PATTERNS}. */
  static SqlNode rewrite(SqlCall like, ExpressionRewriter expressions) {
    SqlCall patterns = like.operand(1);
    boolean all = patterns.<SqlIdentifier>operand(0).getSimple().equalsIgnoreCase("ALL");
    SqlNodeList list = patterns.operand(1);
    SqlNode first = list.get(0);
    if (first.getKind() == SqlKind.UNNEST
        && expressions.syntax.source(((SqlCall) first).operand(0)).sql().matches("\\[\\s*]")) {
      // An empty array has no type to compare with.
      return ExpressionRewriter.constant(all ? Expr.TRUE : Expr.FALSE, like);
    }
    SqlParserPos position = like.getParserPosition();
    if (first.getKind() != SqlKind.UNNEST && !(list.size() == 1 && first.isA(SqlKind.QUERY))) {
      List<SqlNode> tests = new ArrayList<>();
      for (SqlNode pattern : list) {
        List<SqlNode> operands = new ArrayList<>(like.getOperandList());
        operands.set(1, pattern);
        tests.add(expressions.rewrite(like.getOperator().createCall(position, operands)));
      }
      return expressions.call(all ? "AND" : "OR", like, tests);
    }
    String name = like.getOperator().getName();
    if (like.operandCount() > 2 || name.endsWith("ILIKE")) {
      throw expressions.syntax.unsupported("ILIKE or ESCAPE over an array or a query", like);
    }
    SqlNode query =
        first.getKind() == SqlKind.UNNEST
            ? new SqlSelect(
                first.getParserPosition(),
                null,
                SqlNodeList.of(SqlIdentifier.star(position)),
                first,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null)
            : first;
    // ALL holds where no pattern gives the opposite.
    SqlNode any =
        expressions.subquery(
            Operators.Use.ANY,
            (all != name.startsWith(Calls.NOT) ? Calls.NOT : "") + "LIKE",
            List.of(expressions.rewrite(like.<SqlNode>operand(0))),
            query,
            like);
    return all ? expressions.call("NOT", like, List.of(any)) : any;
  }
}
