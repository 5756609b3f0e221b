package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.LibraryCalls;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The aggregates that are expressions over SUM, COUNT, MIN and MAX of something else. */
final class SpeltAggregates {
  /** The names of those that no other aggregate has. */
  static final Set<String> NAMES = Set.of("MAX_BY", "MIN_BY", "SAFE.SUM");

  static final String APPROXIMATE = "APPROX_COUNT_DISTINCT";

  /** A sum of doubles that were divided by this cannot overflow. */
  private static final double HEADROOM = 0x1p64;

  private static final int MOST_SAFE_DIGITS = 25;

  /** With fewer digits, a sum passes 38 only after 100,000 of the largest values. */
  private static final int WIDE_DIGITS = 34;

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final Calls calls;
  private final SqlCall call;
  private final @Nullable SqlNode filter;

  SpeltAggregates(ExpressionRewriter outer, SqlCall call, @Nullable SqlNode filter) {
    this.expressions = outer.insideAggregate();
    this.syntax = outer.syntax;
    this.calls = outer.calls;
    this.call = call;
    this.filter = filter;
  }

  /** The rewritten call, or null if it is neither one of {@link #NAMES} nor has HAVING in it. */
  @Nullable SqlNode rewrite(String name) {
    List<SqlNode> given = call.getOperandList();
    if (!given.isEmpty() && Syntax.is(Util.last(given), Syntax.HAVING)) {
      SqlCall having = (SqlCall) Util.last(given);
      String extreme = having.operand(0).toString().toUpperCase(Locale.ROOT);
      if (given.size() != 2 || !Set.of("MAX", "MIN").contains(extreme)) {
        throw syntax.error(
            SqlState.SYNTAX, "Write ANY_VALUE(x HAVING MAX y), or the same with MIN", having);
      }
      return pick(
          name,
          expressions.rewrite(List.of(given.get(0), having.operand(1))),
          extreme.equals("MAX"));
    }
    if (!NAMES.contains(name)) {
      return null;
    }
    int count = name.equals("SAFE.SUM") ? 1 : 2;
    List<SqlNode> operands =
        expressions.rewrite(syntax.at(call, () -> Calls.counted(name, given, count, count)));
    return count == 1 ? safeSum(operands.get(0)) : pick(name, operands, name.equals("MAX_BY"));
  }

  /** The extreme of bytes that order as the second operand does, and that carry the first. */
  private SqlNode pick(String name, List<SqlNode> operands, boolean largest) {
    Type row =
        Type.struct(
            List.of("", ""),
            operands.stream()
                .map(expressions::typeOf)
                .map(given -> given.equals(Coercion.UNTYPED) ? Type.INT64 : given)
                .toList());
    SqlNode candidate =
        expressions.call(
            "$CANDIDATE " + largest,
            call,
            operands,
            a -> {
              NestedTypes.checkOrdered(a.get(1).type(), name);
              Expr pair =
                  calls
                      .nested()
                      .struct(
                          List.of("", ""),
                          List.of(
                              calls.coercion().convert(a.get(0), row.item(0)),
                              calls.coercion().settle(a.get(1))));
              return calls.builtIn(
                  "$CANDIDATE", name, List.of(pair, largest ? Expr.TRUE : Expr.FALSE));
            });
    SqlNode best = aggregate(largest ? AggregateFunction.MAX : AggregateFunction.MIN, candidate);
    return expressions.call(
        "$CHOSEN " + row,
        call,
        List.of(best),
        a -> calls.nested().field(Exprs.call("$CHOSEN", row, a.get(0)), 0));
  }

  /** Adds in a type that cannot overflow, so that only the last step can, and gives NULL. */
  private SqlNode safeSum(SqlNode value) {
    Type type = expressions.typeOf(value);
    if (type.kind() == Kind.FLOAT64) {
      SqlNode zero = constant(0.0);
      SqlNode large = bind(">", bind("ABS", value), constant(1.0));
      SqlNode scaled =
          aggregate(
              AggregateFunction.SUM, bind("IF", large, bind("/", value, constant(HEADROOM)), zero));
      return bind(
          "+",
          bind("SAFE_MULTIPLY", scaled, constant(HEADROOM)),
          aggregate(AggregateFunction.SUM, bind("IF", large, zero, value)));
    }
    if (type.precision() > MOST_SAFE_DIGITS && call.getFunctionQuantifier() == null) {
      return expressions.call(
          "SAFE",
          call,
          List.of(ofHalves(AggregateFunction.SUM, value)),
          a -> LibraryCalls.orNull(calls, a.get(0)));
    }
    if (type.kind() != Kind.INT64) {
      if (type.kind() == Kind.INTERVAL || type.precision() > MOST_SAFE_DIGITS) {
        throw syntax.unsupported("SAFE.SUM of " + type, call);
      }
      return aggregate(AggregateFunction.SUM, value);
    }
    return cast(aggregate(AggregateFunction.SUM, cast(value, Coercion.WHOLE_DECIMAL)), Type.INT64);
  }

  /** Whether the argument of {@link #APPROXIMATE} is of a type that no sketch takes. */
  boolean hasNoSketch() {
    Kind kind = expressions.typeOf(onlyArgument()).kind();
    return kind.isNested() || kind == Kind.INTERVAL;
  }

  /** {@link #APPROXIMATE} as COUNT(DISTINCT), which also spares a window a sketch for each row. */
  SqlNode exactCount() {
    SqlLiteral distinct = SqlSelectKeyword.DISTINCT.symbol(call.getParserPosition());
    return aggregate(AggregateFunction.COUNT, distinct, onlyArgument());
  }

  private SqlNode onlyArgument() {
    return expressions.rewrite(
        syntax.at(call, () -> Calls.counted(APPROXIMATE, call.getOperandList(), 1, 1)).get(0));
  }

  /** SUM or AVG of a type whose values are added up in parts; null for any other. */
  @Nullable SqlNode inParts(AggregateFunction function, SqlNode value) {
    Type type = expressions.typeOf(value);
    // Arithmetic gets many digits from the rules of types, and seldom uses them.
    boolean wide =
        type.equals(Type.NUMERIC)
            || (type.precision() >= WIDE_DIGITS
                && !(value instanceof SqlCall top
                    && top.getOperator().getName().matches("[-+*/]|CASE|IF|SWITCH")));
    if (wide && call.getFunctionQuantifier() == null) {
      return ofHalves(function, value);
    }
    return type.equals(Type.INTERVAL) ? ofIntervals(function, value) : null;
  }

  private SqlNode ofHalves(AggregateFunction function, SqlNode value) {
    Type result = function.resultType(List.of(expressions.typeOf(value)));
    return expressions.call(
        "$JOIN_HALVES " + result,
        call,
        List.of(
            aggregate(AggregateFunction.SUM, bind("$LOWER_HALF", value)),
            aggregate(
                AggregateFunction.SUM, cast(bind("$UPPER_HALF", value), Coercion.WHOLE_DECIMAL)),
            function == AggregateFunction.SUM
                ? ExpressionRewriter.constant(Plans.integer(1), call)
                : aggregate(AggregateFunction.COUNT, value)),
        a -> new Expr.Call("$JOIN_HALVES", List.copyOf(a), result));
  }

  private SqlNode ofIntervals(AggregateFunction function, SqlNode value) {
    if (call.getFunctionQuantifier() != null) {
      throw syntax.unsupported(function + " of DISTINCT intervals", call);
    }
    List<SqlNode> sums = new ArrayList<>();
    for (int part = 0; part < 3; part++) {
      sums.add(
          aggregate(
              AggregateFunction.SUM,
              bind(
                  "$INTERVAL_PART",
                  value,
                  ExpressionRewriter.constant(Plans.integer(part), call))));
    }
    SqlNode sum = expressions.call("$INTERVAL_OF", call, sums);
    return function == AggregateFunction.SUM
        ? sum
        : bind("/", sum, aggregate(AggregateFunction.COUNT, value));
  }

  private SqlNode aggregate(AggregateFunction function, SqlNode value) {
    return aggregate(function, call.getFunctionQuantifier(), value);
  }

  private SqlNode aggregate(
      AggregateFunction function, @Nullable SqlLiteral quantifier, SqlNode value) {
    SqlNode kept =
        filter == null
            ? value
            : bind(
                "IF",
                expressions.condition(filter, "FILTER"),
                value,
                ExpressionRewriter.constant(Coercion.NULL, call));
    return new Operators.Aggregate(function, Place.of(syntax, call))
        .createCall(quantifier, call.getParserPosition(), kept);
  }

  private SqlNode cast(SqlNode value, Type type) {
    return expressions.call(
        "SAFE_CAST AS " + type,
        call,
        List.of(value),
        a -> calls.coercion().cast(a.get(0), type, true));
  }

  private SqlNode bind(String function, SqlNode... operands) {
    return expressions.call(function, call, List.of(operands));
  }

  private SqlNode constant(double value) {
    return ExpressionRewriter.constant(new Expr.Literal(value, Type.FLOAT64), call);
  }
}
