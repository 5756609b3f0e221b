package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Util;

/**
 * Values of an enclosing expression that an inner one reads by number: the variable of a WITH
 * expression, and what a subquery takes from the clause around it other than columns. Calcite sees
 * them as operands where they are made, and as constants where they are read.
 */
final class Variables {
  /** Its first operand is variable 0 in its second, which is its value. */
  static final class Let extends Operators.Typed {
    Let(String id) {
      super(id, SqlKind.OTHER);
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      validator.deriveType(scope, call.operand(0));
      return validator.deriveType(scope, call.operand(1));
    }
  }

  final String id;

  /** The rewriter of the clause that the values are computed in. */
  final ExpressionRewriter outer;

  final List<SqlNode> values = new ArrayList<>();

  Variables(ExpressionRewriter outer, SqlNode origin) {
    this.id = "x" + outer.syntax.offset(origin) + origin.getKind();
    this.outer = outer;
  }

  /** {@code WITH(name AS value, ..., result)}, given as names and values in turn and the result. */
  static SqlNode with(ExpressionRewriter expressions, List<SqlNode> parts) {
    if (parts.size() == 1) {
      return expressions.rewrite(parts.get(0));
    }
    SqlIdentifier name = (SqlIdentifier) parts.get(0);
    SqlNode value = expressions.rewrite(parts.get(1));
    Variables own = new Variables(expressions, name);
    SqlNode body =
        with(
            expressions.knowing(name.getSimple(), () -> own.read(value, name)),
            Util.skip(parts, 2));
    return own.values.isEmpty()
        ? body
        : new Let(own.id).createCall(name.getParserPosition(), value, body);
  }

  /** What stands, further in, for a rewritten expression of the outer clause. */
  SqlNode read(SqlNode value, SqlNode origin) {
    if (value instanceof Constant constant && !Functions.isVolatile(constant.expr())) {
      return value;
    }
    if (values.stream().noneMatch(known -> known == value)) {
      values.add(value);
    }
    Supplier<QueryException> misplaced =
        () ->
            outer.syntax.error(
                SqlState.INVALID_STATEMENT,
                "A variable of WITH cannot be read in an aggregate or a window function",
                origin);
    return new Operators.Outer(id, values.indexOf(value), misplaced)
        .createCall(
            origin.getParserPosition(),
            ExpressionRewriter.constant(new Expr.Literal(null, outer.typeOf(value)), origin));
  }
}
