package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.WindowCall.Op;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.logical.Windowing;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlWindow;

/** Rewrites one call that has OVER. */
final class WindowRewriter {
  /** The functions that need OVER. */
  static final Set<String> NAMES =
      EnumSet.range(Op.ROW_NUMBER, Op.PERCENTILE_DISC).stream()
          .map(Op::name)
          .collect(Collectors.toUnmodifiableSet());

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final SqlCall over;
  private final WindowSpecs.Spec spec;

  WindowRewriter(ExpressionRewriter expressions, SqlCall over) {
    this.expressions = expressions.insideAggregate();
    this.syntax = expressions.syntax;
    this.over = over;
    this.spec = expressions.windows().resolve(over.operand(1));
  }

  SqlNode rewrite() {
    SqlCall call = over.operand(0);
    if (!call.isA(Set.of(SqlKind.IGNORE_NULLS, SqlKind.RESPECT_NULLS))
        && !NAMES.contains(call.getOperator().getName().toUpperCase(Locale.ROOT))) {
      AggregateForms forms = new AggregateForms(syntax, call);
      call = forms.isPercentile() ? forms.percentile() : call;
    }
    SqlKind treatment = call.getKind();
    boolean treated = treatment == SqlKind.IGNORE_NULLS || treatment == SqlKind.RESPECT_NULLS;
    SqlCall function = treated ? call.operand(0) : call;
    String name = function.getOperator().getName().toUpperCase(Locale.ROOT);
    if (!NAMES.contains(name)) {
      SqlNode aggregate =
          name.equals(SpeltAggregates.APPROXIMATE) && !treated
              ? new SpeltAggregates(expressions, call, null).exactCount()
              : expressions.rewrite(call);
      if (!Validator.hasAggregate(aggregate) || Calls.isFunction(name)) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "Only an aggregate or a window function can have OVER",
            over);
      }
      return overAggregates(aggregate);
    }
    Op op = Op.valueOf(name);
    boolean percentile = op == Op.PERCENTILE_CONT || op == Op.PERCENTILE_DISC;
    int least = op == Op.NTH_VALUE || percentile ? 2 : op.compareTo(Op.NTILE) >= 0 ? 1 : 0;
    int most = op == Op.LAG || op == Op.LEAD ? 3 : least;
    List<SqlNode> arguments =
        syntax.at(over, () -> Calls.counted(name, function.getOperandList(), least, most));
    if (function.getFunctionQuantifier() != null) {
      throw takesNo(op, "DISTINCT");
    }
    if (treated && op.compareTo(Op.NTILE) <= 0) {
      throw takesNo(op, "IGNORE NULLS or RESPECT NULLS");
    }
    if (percentile && (!spec.order().isEmpty() || spec.framed() != null)) {
      throw takesNo(op, "ORDER BY or frame in its window");
    }
    boolean descending = percentile && arguments.get(0).getKind() == SqlKind.DESCENDING;
    return call(
        new Windowing.Analytic(
            op, treated ? treatment == SqlKind.IGNORE_NULLS : percentile, descending),
        expressions.rewrite(
            descending
                ? List.of(((SqlCall) arguments.get(0)).operand(0), arguments.get(1))
                : arguments));
  }

  private QueryException takesNo(Op op, String what) {
    return syntax.error(SqlState.INVALID_STATEMENT, op + " takes no " + what, over);
  }

  /** An aggregate may have been spelt as an expression over others. Each gets the window. */
  private SqlNode overAggregates(SqlNode node) {
    if (!(node instanceof SqlCall call)) {
      return node;
    }
    if (!call.getOperator().isAggregator()) {
      return call.getOperator()
          .createCall(
              call.getParserPosition(),
              call.getOperandList().stream().map(this::overAggregates).toList());
    }
    if (!(call.getOperator() instanceof Operators.Aggregate aggregate)
        || aggregate.function == AggregateFunction.GROUPING) {
      throw syntax.unsupported("This aggregate with OVER", over);
    }
    if (call.getOperandList().stream()
            .map(WindowOperator::firstIn)
            .anyMatch(inner -> inner != null && inner.overGroup)
        && !Validator.hasAggregate(call.operand(0))) {
      throw syntax.unsupported("This aggregate with OVER", over);
    }
    SqlLiteral quantifier = call.getFunctionQuantifier();
    boolean distinct = quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT;
    return call(new Windowing.Aggregate(aggregate.function, distinct), call.getOperandList());
  }

  private SqlNode call(Windowing.Function function, List<SqlNode> arguments) {
    List<SqlNode> operands = Plans.concat(arguments, expressions.rewrite(spec.partition()));
    int firstKey = operands.size();
    List<SortKey> keys = new ArrayList<>();
    for (SqlNode item : spec.order()) {
      boolean placed = item.isA(Set.of(SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST));
      SqlNode key = placed ? ((SqlCall) item).operand(0) : item;
      boolean descending = key.getKind() == SqlKind.DESCENDING;
      keys.add(
          new SortKey(
              operands.size(),
              descending,
              placed ? item.getKind() == SqlKind.NULLS_FIRST : !descending));
      operands.add(expressions.rewrite(descending ? ((SqlCall) key).<SqlNode>operand(0) : key));
    }
    FrameRewriter.Written frame = new FrameRewriter(expressions).rewrite(spec);
    return new WindowOperator(
            List.of(function, arguments.size(), keys, frame).toString(),
            over.operand(1) instanceof SqlWindow window && window.getDeclName() != null,
            values -> {
              List<Windowing.Key> order =
                  keys.stream()
                      .map(
                          key ->
                              new Windowing.Key(
                                  values.get(key.column()), key.descending(), key.nullsFirst()))
                      .toList();
              return new Windowing.Call(
                  function,
                  values.subList(0, arguments.size()),
                  values.subList(arguments.size(), firstKey),
                  order,
                  frame.over(order, expressions.calls),
                  frame.groups(),
                  frame.exclusion());
            },
            expressions.calls,
            Place.of(syntax, over))
        .createCall(over.getParserPosition(), operands);
  }
}
