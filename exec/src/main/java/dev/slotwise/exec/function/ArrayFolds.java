package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.ElementLoops;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.state.States;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/**
 * What a subquery over an array becomes: the element that {@link
 * dev.slotwise.exec.expr.Expr.Form#EACH} is at, and the executor's aggregates over an array. A
 * result of BYTES is an item for {@code $UNPACK}.
 */
public final class ArrayFolds {
  private ArrayFolds() {}

  // These two are declared stable and nullable so that nothing evaluates them outside their loop.

  @SqlFunction(
      value = "$EACH_ELEMENT(INT64) -> BYTES",
      nullable = true,
      volatility = Volatility.STABLE)
  public static long element(FunctionContext context, long id) {
    ElementLoops.Loop loop = context.loops().find(id);
    return NestedAccess.item(context, loop.view(), loop.offset());
  }

  @SqlFunction(
      value = "$EACH_OFFSET(INT64) -> INT64",
      nullable = true,
      volatility = Volatility.STABLE)
  public static long offset(FunctionContext context, long id) {
    return context.loops().find(id).offset();
  }

  /** Of an array that has no NULLs, as are the rest. Integers add up to a DECIMAL. */
  @SqlFunction(value = "$FOLD_SUM(ARRAY) -> BYTES", nullable = true, fails = true)
  public static long sum(FunctionContext context, long view, Type type) {
    long array = Views.data(view);
    if (isEmpty(context, array)) {
      return view;
    }
    long item = context.arena().allocate(16);
    Kind kind = type.element().kind();
    if (kind == Kind.FLOAT64) {
      double sum = 0;
      for (int i = 0; i < Nested.count(array); i++) {
        sum = Arithmetic.addDouble(sum, Nested.getDouble(array, i));
      }
      OffHeap.putDouble(item, sum);
      return Views.of(item, 8, context.arena());
    }
    Int128 sum = Int128.ZERO;
    for (int i = 0; i < Nested.count(array); i++) {
      sum =
          Wide.add(
              sum,
              kind == Kind.DECIMAL
                  ? Nested.getDecimal(array, i)
                  : Int128.of(Nested.getLong(array, i)));
      if (!sum.fitsLong() && !Wide.hasAtMost(sum, Type.MAX_PRECISION)) {
        throw new QueryException(SqlState.OUT_OF_RANGE, "Overflow: SUM needs more than 38 digits");
      }
    }
    OffHeap.putLong(item, sum.low());
    OffHeap.putLong(item + 8, sum.high());
    return Views.of(item, 16, context.arena());
  }

  /** MAX for a {@code sign} of 1, MIN for -1, and ANY_VALUE for 0. */
  @SqlFunction(value = "$FOLD_EXTREME(ARRAY, INT64) -> BYTES", nullable = true)
  public static long extreme(FunctionContext context, long view, long sign, Type type) {
    long array = Views.data(view);
    if (isEmpty(context, array)) {
      return view;
    }
    Kind kind = type.element().kind();
    int best = 0;
    for (int i = 1; sign != 0 && i < Nested.count(array); i++) {
      boolean better =
          switch (kind) {
            case FLOAT64 ->
                Double.isNaN(Nested.getDouble(array, i))
                    || sign * Nested.getDouble(array, i) > sign * Nested.getDouble(array, best);
            case DECIMAL ->
                sign * Nested.getDecimal(array, i).compareTo(Nested.getDecimal(array, best)) > 0;
            default ->
                sign
                        * (kind.isView()
                            ? Views.compare(
                                Nested.getView(array, i, context.arena()),
                                Nested.getView(array, best, context.arena()))
                            : Long.compare(Nested.getLong(array, i), Nested.getLong(array, best)))
                    > 0;
          };
      best = better ? i : best;
    }
    return Nested.getView(array, best, context.arena());
  }

  @SqlFunction(value = "$FOLD_COMBINE(ARRAY) -> BYTES", nullable = true, fails = true)
  public static long combine(FunctionContext context, long view) {
    long array = Views.data(view);
    if (isEmpty(context, array)) {
      return view;
    }
    Arena arena = context.arena();
    long cell = States.newCell(Nested.getView(array, 0, arena), arena);
    for (int i = 1; i < Nested.count(array); i++) {
      States.combine(cell, Nested.getView(array, i, arena), arena);
    }
    return cell;
  }

  /** Also makes the result NULL if so. */
  private static boolean isEmpty(FunctionContext context, long array) {
    if (Nested.count(array) == 0) {
      context.returnNull();
    }
    return Nested.count(array) == 0;
  }
}
