package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.NestedSyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.CollectingCalls;
import dev.slotwise.planner.typing.Folder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.util.Litmus;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites one call of an aggregate that collects values, as two functions around a COMBINE. */
final class CollectingAggregates {
  static final Set<String> NAMES =
      Set.of(
          "ARRAY_AGG",
          "ARRAY_CONCAT_AGG",
          "STRING_AGG",
          "APPROX_QUANTILES",
          "APPROX_TOP_COUNT",
          "APPROX_TOP_SUM");

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final Calls calls;
  private final CollectingCalls steps;
  private final String name;
  private final SqlCall call;
  private final @Nullable SqlNode filter;
  private final boolean distinct;
  private final List<SqlNode> arguments = new ArrayList<>();
  private final Map<String, SqlCall> clauses = new HashMap<>();

  CollectingAggregates(
      ExpressionRewriter outer, String name, SqlCall call, @Nullable SqlNode filter) {
    this.expressions = outer.insideAggregate();
    this.syntax = outer.syntax;
    this.calls = outer.calls;
    this.steps = new CollectingCalls(calls);
    this.name = name;
    this.call = call;
    this.filter = filter;
    SqlLiteral quantifier = call.getFunctionQuantifier();
    this.distinct = quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT;
    for (SqlNode operand : call.getOperandList()) {
      if (isClause(operand)) {
        clauses.put(((SqlCall) operand).getOperator().getName(), (SqlCall) operand);
      } else {
        arguments.add(expressions.rewrite(operand));
      }
    }
  }

  static boolean isClause(SqlNode operand) {
    return Stream.of(
            NestedSyntax.IGNORE_NULLS,
            NestedSyntax.RESPECT_NULLS,
            NestedSyntax.ORDER_BY,
            NestedSyntax.LIMIT)
        .anyMatch(clause -> Syntax.is(operand, clause));
  }

  SqlNode rewrite() {
    return switch (name) {
      case "ARRAY_AGG" -> list(value(1, 1), clauses.containsKey(NestedSyntax.IGNORE_NULLS));
      case "ARRAY_CONCAT_AGG" -> {
        refuse(NestedSyntax.RESPECT_NULLS);
        SqlNode array =
            expressions.call(
                "ARRAY OF " + name,
                call,
                List.of(value(1, 1)),
                a -> calls.nested().asArray(a.get(0), name));
        yield expressions.call(
            "$FLATTEN",
            call,
            List.of(list(array, true)),
            a -> Exprs.call("$FLATTEN", a.get(0).type().element(), a.get(0)));
      }
      case "STRING_AGG" -> strings();
      case "APPROX_QUANTILES" -> {
        refuse(NestedSyntax.ORDER_BY, NestedSyntax.LIMIT);
        boolean skipsNulls = !clauses.containsKey(NestedSyntax.RESPECT_NULLS);
        yield combined(
            typeOf(value(2, 2)),
            name + skipsNulls,
            arguments,
            a -> steps.quantiles(a.get(0), a.get(1), skipsNulls));
      }
      default -> top(name.endsWith("SUM"));
    };
  }

  private SqlNode strings() {
    refuse(NestedSyntax.RESPECT_NULLS);
    Type given = expressions.typeOf(value(1, 2));
    Type type =
        given.equals(Coercion.UNTYPED)
            ? (expressions.typeOf(Util.last(arguments)).equals(Type.BYTES)
                ? Type.BYTES
                : Type.STRING)
            : given;
    if (!type.equals(Type.STRING) && !type.equals(Type.BYTES)) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH, name + " takes STRING or BYTES, not " + type, call);
    }
    SqlNode delimiter =
        arguments.size() > 1
            ? arguments.get(1)
            : constant(calls.coercion().convert(new Expr.Literal(",", Type.STRING), type));
    if (!(delimiter instanceof Constant constant) || Folder.isNull(constant.expr())) {
      throw syntax.error(
          SqlState.BAD_ARGUMENT,
          "The delimiter of " + name + " must be a constant that is not NULL",
          delimiter);
    }
    SqlNode value =
        expressions.call(
            "AS " + type,
            call,
            List.of(arguments.get(0)),
            a -> calls.coercion().convert(a.get(0), type));
    return expressions.call(
        "JOIN " + name,
        call,
        List.of(list(value, true), delimiter),
        a -> calls.builtIn("ARRAY_TO_STRING", name, a));
  }

  private SqlNode top(boolean sums) {
    if (distinct) {
      throw syntax.error(SqlState.INVALID_STATEMENT, name + " takes no DISTINCT", call);
    }
    SqlNode value = sums ? value(3, 3) : value(2, 2);
    SqlNode weight = sums ? arguments.get(1) : constant(Plans.integer(1));
    Type total = typeOf(weight);
    Type pair =
        Type.struct(
            List.of("value", sums ? "sum" : "count"),
            List.of(
                typeOf(value),
                total.kind() == Kind.DECIMAL
                    ? Type.decimal(Type.MAX_PRECISION, total.scale())
                    : total));
    return combined(
        pair,
        "TOP",
        List.of(value, weight, Util.last(arguments)),
        a -> steps.top(a.get(0), a.get(1), a.get(2)));
  }

  private SqlNode list(SqlNode value, boolean skipsNulls) {
    SqlCall limit = clauses.get(NestedSyntax.LIMIT);
    SqlCall order = clauses.get(NestedSyntax.ORDER_BY);
    List<SqlNode> operands =
        new ArrayList<>(
            List.of(
                limit == null
                    ? constant(CollectingCalls.NO_LIMIT)
                    : expressions.rewrite(limit.<SqlNode>operand(0)),
                value));
    StringBuilder flags = new StringBuilder();
    for (SqlNode item : order == null ? List.<SqlNode>of() : order.getOperandList()) {
      boolean placed = item.isA(Set.of(SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST));
      SqlNode key = placed ? ((SqlCall) item).operand(0) : item;
      boolean descending = key.getKind() == SqlKind.DESCENDING;
      flags.append(
          CollectingCalls.order(
              descending, placed ? item.getKind() == SqlKind.NULLS_FIRST : !descending));
      operands.add(expressions.rewrite(descending ? ((SqlCall) key).<SqlNode>operand(0) : key));
      if (distinct && !Util.last(operands).equalsDeep(arguments.get(0), Litmus.IGNORE)) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "With DISTINCT, " + name + " can be ordered only by its argument",
            item);
      }
    }
    String orders = flags.toString();
    return combined(
        typeOf(value),
        "LIST " + orders + skipsNulls + distinct,
        operands,
        a -> steps.list(Util.skip(a), orders, a.get(0), skipsNulls, distinct));
  }

  private SqlNode combined(
      Type element, String identity, List<SqlNode> operands, Function<List<Expr>, Expr> start) {
    SqlNode state = expressions.call(identity, call, operands, start);
    if (filter != null) {
      state =
          expressions.call(
              "IF",
              call,
              List.of(expressions.condition(filter, "FILTER"), state, constant(Coercion.NULL)));
    }
    SqlNode combined =
        new Operators.Aggregate(AggregateFunction.COMBINE, Place.of(syntax, call))
            .createCall(call.getFunctionQuantifier(), call.getParserPosition(), state);
    return expressions.call(
        "COLLECTED " + element,
        call,
        List.of(combined),
        a -> CollectingCalls.collected(a.get(0), element));
  }

  /** The first argument, if there are as many as the function takes. */
  private SqlNode value(int least, int most) {
    return syntax.at(call, () -> Calls.counted(name, arguments, least, most)).get(0);
  }

  private Type typeOf(SqlNode value) {
    Type type =
        value instanceof Constant constant
            ? calls.coercion().settle(constant.expr()).type()
            : expressions.typeOf(value);
    return type.equals(Coercion.UNTYPED) ? Type.INT64 : type;
  }

  private void refuse(String... forms) {
    for (String form : forms) {
      SqlCall clause = clauses.get(form);
      if (clause != null) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            name + " takes no " + form.substring(1).replace('_', ' '),
            clause);
      }
    }
  }

  private SqlNode constant(Expr expr) {
    return ExpressionRewriter.constant(expr, call);
  }
}
