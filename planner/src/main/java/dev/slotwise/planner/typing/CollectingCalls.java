package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.nested.OrderKey;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.Collections;
import java.util.List;

/** Builds the steps before and after COMBINE for the aggregates that collect values. */
public final class CollectingCalls {
  /** The limit of a list that has none. */
  public static final Expr NO_LIMIT = new Expr.Literal(Long.MAX_VALUE, Type.INT64);

  private final Calls calls;

  public CollectingCalls(Calls calls) {
    this.calls = calls;
  }

  /** How one sort key is written in the {@code orders} of {@link #list}. */
  public static String order(boolean descending, boolean nullsFirst) {
    return Integer.toString(
        (descending ? OrderKey.DESCENDING : 0) + (nullsFirst ? 0 : OrderKey.NULLS_LAST));
  }

  /** The state of one row of a list; {@code row} is the value and then its sort keys. */
  public Expr list(
      List<Expr> row, String orders, Expr limit, boolean skipsNulls, boolean distinct) {
    row.stream().skip(1).forEach(key -> NestedTypes.checkOrdered(key.type(), "ORDER BY"));
    return calls.bind(
        "$LIST",
        struct(row, distinct),
        number(limit, "LIMIT"),
        new Expr.Literal(skipsNulls, Type.BOOL),
        new Expr.Literal(orders, Type.STRING));
  }

  public Expr quantiles(Expr value, Expr number, boolean skipsNulls) {
    NestedTypes.checkOrdered(value.type(), "APPROX_QUANTILES");
    return calls.bind(
        "$QUANTILES",
        struct(List.of(value), true),
        number(number, "The number of quantiles"),
        new Expr.Literal(skipsNulls, Type.BOOL));
  }

  public Expr top(Expr value, Expr weight, Expr number) {
    if (!Coercion.coerces(weight, Kind.FLOAT64)) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, "A weight must be a number, not " + weight.type());
    }
    return calls.bind(
        "$TOP", struct(List.of(value, weight), true), number(number, "The number of values"));
  }

  /** The array that a combined state stands for. */
  public static Expr collected(Expr state, Type element) {
    return Exprs.call("$COLLECTED", Type.array(element), state);
  }

  /** With {@code canonical}, values that are not distinct make the same bytes. */
  private Expr struct(List<Expr> row, boolean canonical) {
    Expr struct =
        calls
            .nested()
            .struct(
                Collections.nCopies(row.size(), ""),
                row.stream().map(calls.coercion()::settle).toList());
    return canonical ? NestedTypes.canonical(struct) : struct;
  }

  /** NULL becomes a number that the function refuses. */
  private Expr number(Expr number, String what) {
    if (!Coercion.coerces(number, Kind.INT64)
        || !Exprs.columns(number).isEmpty()
        || Functions.isVolatile(number)) {
      throw new QueryException(SqlState.TYPE_MISMATCH, what + " must be a constant INT64");
    }
    return calls.bind("COALESCE", number, new Expr.Literal(-1L, Type.INT64));
  }
}
