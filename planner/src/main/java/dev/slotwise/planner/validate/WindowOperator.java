package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.planner.logical.Windowing;
import dev.slotwise.planner.typing.Calls;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/**
 * A window function, which Calcite takes for a scalar one. So it checks the grouping of the
 * operands, which are the arguments and the keys, and leaves the call in its projection.
 */
final class WindowOperator extends Operators.Typed {
  final Function<List<Expr>, Windowing.Call> binder;
  final Place place;

  /** Whether it is in the argument of an aggregate, and the groups divide its partitions. */
  final boolean overGroup;

  private final Calls calls;

  WindowOperator(
      String identity,
      boolean overGroup,
      Function<List<Expr>, Windowing.Call> binder,
      Calls calls,
      Place place) {
    super("OVER " + overGroup + identity, SqlKind.OTHER);
    this.overGroup = overGroup;
    this.binder = binder;
    this.calls = calls;
    this.place = place;
  }

  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    List<Expr> operands = Operators.samples(validator, scope, call.getOperandList());
    return CalciteTypes.toCalcite(
        place.run(() -> Windowing.typeOf(calls, binder.apply(operands))),
        validator.getTypeFactory());
  }

  /** Fails if a rewritten key of GROUP BY holds a window function, and otherwise returns it. */
  static SqlNode requireNone(SqlNode node) {
    WindowOperator window = firstIn(node);
    if (window != null) {
      throw window.misplaced();
    }
    return node;
  }

  /** The first window function of a rewritten expression, outside its subqueries. */
  static @Nullable WindowOperator firstIn(SqlNode node) {
    if (!(node instanceof SqlCall call) || call.getOperator() instanceof Operators.Opaque) {
      return null;
    }
    return call.getOperator() instanceof WindowOperator window
        ? window
        : call.getOperandList().stream()
            .map(WindowOperator::firstIn)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  QueryException misplaced() {
    return place.error(
        SqlState.INVALID_STATEMENT,
        "A window function is allowed only in the select list, QUALIFY and ORDER BY, and not inside an aggregate or another window function");
  }
}
