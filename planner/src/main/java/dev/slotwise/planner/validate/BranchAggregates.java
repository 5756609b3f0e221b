package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.Failing;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;

/**
 * Keeps {@code IF(c, 0, SUM(1 / x))} from failing where its branch is not taken. The aggregate
 * skips the rows on which its argument fails, a second one remembers such a row, and the branch
 * evaluates the argument on that row again.
 */
final class BranchAggregates {
  private static final String SILENCED = "SILENCED";
  private static final String FAILED_ROW = "FAILED ROW";

  /** The test of an expression grows with the square of its depth. */
  private static final int LARGEST = 100;

  private final ExpressionRewriter expressions;
  private final Calls calls;

  BranchAggregates(ExpressionRewriter expressions) {
    this.expressions = expressions;
    this.calls = expressions.calls;
  }

  /** The operands of a choice, of which only the first is always evaluated. */
  List<SqlNode> guard(List<SqlNode> operands) {
    return IntStream.range(0, operands.size())
        .mapToObj(
            i ->
                i > 0 && Validator.hasAggregate(operands.get(i))
                    ? guard(operands.get(i))
                    : operands.get(i))
        .toList();
  }

  private SqlNode guard(SqlNode node) {
    if (!(node instanceof SqlCall call)) {
      return node;
    }
    if (call.getOperator() instanceof Operators.Scalar) {
      return withOperands(call, call.getOperandList().stream().map(this::guard).toList());
    }
    return call.getOperator() instanceof Operators.Aggregate aggregate
            && aggregate.function != AggregateFunction.GROUPING
            && call.operandCount() == 1
            && mayReject(call.operand(0), aggregate.function == AggregateFunction.COMBINE)
        ? deferred(call)
        : call;
  }

  /** The call that makes a state fails only on its constants, so only its operands count. */
  private boolean mayReject(SqlNode argument, boolean isState) {
    List<SqlNode> nodes = SqlNodes.all(argument);
    if (nodes.size() > LARGEST
        || nodes.stream().noneMatch(SqlIdentifier.class::isInstance)
        || !nodes.stream().allMatch(BranchAggregates::isPlain)) {
      return false;
    }
    Expr value = sample(argument);
    return Failing.canTest(value)
        && !(isState ? Exprs.arguments(value) : List.of(value))
            .stream().allMatch(Conditions::isMovable);
  }

  private static boolean isPlain(SqlNode node) {
    return !(node instanceof SqlCall call)
        || (call.getOperator() instanceof Operators.Scalar scalar
            && !Set.of(SILENCED, FAILED_ROW).contains(scalar.getName()));
  }

  private Expr sample(SqlNode node) {
    if (node instanceof SqlCall call) {
      return ((Operators.Scalar) call.getOperator())
          .binder.apply(call.getOperandList().stream().map(this::sample).toList());
    }
    if (node instanceof Constant constant) {
      return constant.expr();
    }
    Type type = expressions.typeOf(node);
    return type.equals(Coercion.UNTYPED) ? Coercion.NULL : new Expr.Column(0, type);
  }

  private SqlNode deferred(SqlCall aggregate) {
    SqlNode argument = aggregate.operand(0);
    List<SqlNode> columns =
        SqlNodes.all(argument).stream().filter(SqlIdentifier.class::isInstance).toList();
    SqlNode silenced =
        expressions.call(
            SILENCED, aggregate, List.of(argument), a -> new Failing(calls).orNull(a.get(0)));
    SqlNode failedRow =
        expressions.call(
            FAILED_ROW, aggregate, Plans.concat(List.of(argument), columns), this::failedRow);
    SqlNode witness =
        new Operators.Aggregate(
                AggregateFunction.ANY_VALUE, Place.of(expressions.syntax, aggregate))
            .createCall(aggregate.getParserPosition(), failedRow);
    return expressions.call(
        "UNLESS IT FAILS",
        aggregate,
        List.of(
            witness, withOperands(aggregate, List.of(silenced)), again(argument, columns, witness)),
        a ->
            calls.bind(
                "CASE",
                calls.bind("IS NULL", a.get(0)),
                a.get(1),
                calls.bind("IS NULL", a.get(2)),
                Coercion.NULL,
                Coercion.NULL));
  }

  /** Of an argument and the columns that it reads: those columns if it fails, and else NULL. */
  private Expr failedRow(List<Expr> operands) {
    List<Expr> columns = Util.skip(operands);
    return calls.bind(
        "IF",
        new Failing(calls).test(operands.get(0)),
        calls.nested().struct(Collections.nCopies(columns.size(), ""), columns),
        Coercion.NULL);
  }

  private SqlNode again(SqlNode node, List<SqlNode> columns, SqlNode witness) {
    if (node instanceof SqlCall call) {
      return withOperands(
          call,
          call.getOperandList().stream().map(operand -> again(operand, columns, witness)).toList());
    }
    int position = columns.indexOf(node);
    return position < 0
        ? node
        : expressions.call(
            "FIELD AT " + position,
            node,
            List.of(witness),
            a -> calls.nested().field(a.get(0), position));
  }

  private static SqlNode withOperands(SqlCall call, List<SqlNode> operands) {
    return call.getOperator()
        .createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
  }
}
