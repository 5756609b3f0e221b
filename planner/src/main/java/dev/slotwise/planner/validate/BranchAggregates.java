package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.planner.logical.Overflows;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;

/**
 * Keeps {@code IF(c, 0, SUM(1 / x))} from failing where its branch is not taken. The aggregate
 * skips the rows on which its arithmetic fails, a second one remembers such a row, and the branch
 * does the arithmetic on that row again.
 */
final class BranchAggregates {
  private static final Pattern ARITHMETIC = Pattern.compile("[-+*]|NEGATE|ABS");
  private static final Pattern REJECTING = Pattern.compile("/|MOD|DIV|SQRT|LN|LOG|LOG10|CAST .*");

  private final ExpressionRewriter expressions;

  BranchAggregates(ExpressionRewriter expressions) {
    this.expressions = expressions;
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
            && mayReject(call.operand(0))
        ? deferred(call)
        : call;
  }

  private static boolean mayReject(SqlNode argument) {
    boolean rejects = false;
    boolean reads = false;
    for (SqlNode node : SqlNodes.all(argument)) {
      reads |= node instanceof SqlIdentifier;
      if (node instanceof SqlCall call) {
        String name = call.getOperator().getName();
        if (REJECTING.matcher(name).matches()) {
          rejects |= !(call.operand(call.operandCount() - 1) instanceof Constant);
        } else if (!ARITHMETIC.matcher(name).matches()) {
          return false;
        }
      }
    }
    return rejects && reads;
  }

  private SqlNode deferred(SqlCall aggregate) {
    SqlNode argument = aggregate.operand(0);
    List<SqlNode> columns =
        SqlNodes.all(argument).stream().filter(SqlIdentifier.class::isInstance).toList();
    SqlNode silenced =
        expressions.call(
            "SILENCED", aggregate, List.of(argument), a -> Overflows.silenced(a.get(0)));
    SqlNode failedRow =
        expressions.call(
            "FAILED ROW", aggregate, Plans.concat(List.of(argument), columns), this::failedRow);
    SqlNode witness =
        new Operators.Aggregate(
                AggregateFunction.ANY_VALUE, Place.of(expressions.syntax, aggregate))
            .createCall(aggregate.getParserPosition(), failedRow);
    return expressions.call(
        "UNLESS IT FAILS",
        aggregate,
        List.of(withOperands(aggregate, List.of(silenced)), again(argument, columns, witness)),
        a ->
            expressions.calls.bind(
                "IF", expressions.calls.bind("IS NULL", a.get(1)), a.get(0), Coercion.NULL));
  }

  /** Of some arithmetic and the columns that it reads: those columns if it fails, and else NULL. */
  private Expr failedRow(List<Expr> operands) {
    Calls calls = expressions.calls;
    List<Expr> columns = Util.skip(operands);
    List<Expr> tests =
        new ArrayList<>(List.of(calls.bind("IS NULL", Overflows.silenced(operands.get(0)))));
    columns.forEach(column -> tests.add(calls.bind("NOT", calls.bind("IS NULL", column))));
    return calls.bind(
        "IF",
        calls.bind("AND", tests),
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
            a -> expressions.calls.nested().field(a.get(0), position));
  }

  private static SqlNode withOperands(SqlCall call, List<SqlNode> operands) {
    return call.getOperator()
        .createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
  }
}
