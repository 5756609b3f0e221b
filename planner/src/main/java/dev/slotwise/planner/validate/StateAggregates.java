package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.function.StateAggregate;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Spells each {@link StateAggregate} as two functions around one COMBINE. */
final class StateAggregates {
  private StateAggregates() {}

  static boolean has(String name) {
    return StateAggregate.BY_NAME.containsKey(name);
  }

  static SqlNode rewrite(
      ExpressionRewriter expressions, String name, SqlCall call, @Nullable SqlNode filter) {
    StateAggregate aggregate = requireNonNull(StateAggregate.BY_NAME.get(name));
    Calls calls = expressions.calls;
    ExpressionRewriter inner = expressions.insideAggregate();
    SqlNode state =
        inner.call(
            aggregate.start(),
            call,
            inner.rewrite(call.getOperandList()),
            arguments -> calls.builtIn(aggregate.start(), name, arguments));
    if (filter != null) {
      SqlNode none = ExpressionRewriter.constant(Coercion.NULL, call);
      state = inner.call("IF", call, List.of(inner.condition(filter, "FILTER"), state, none));
    }
    SqlNode combined =
        new Operators.Aggregate(AggregateFunction.COMBINE, Place.of(expressions.syntax, call))
            .createCall(call.getFunctionQuantifier(), call.getParserPosition(), state);
    return expressions.call(aggregate.finish(), call, List.of(combined));
  }
}
