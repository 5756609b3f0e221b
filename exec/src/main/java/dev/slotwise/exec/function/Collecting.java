package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.nested.Collected;
import dev.slotwise.exec.nested.Collected.Mode;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.OrderKey;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/**
 * The steps around COMBINE for the aggregates that collect values. Each row comes as a struct, so
 * that its NULLs get here: the value, and then its sort keys or its weight.
 */
public final class Collecting {
  private static final int LARGEST_NUMBER = 100_000;
  private static final Int128 ONE = Int128.of(1);
  private static final Int128 NO_WEIGHT = Int128.of(-1);

  private Collecting() {}

  /** {@code orders} has a digit of {@link OrderKey}'s flags for each sort key. */
  @SqlFunction(value = "$LIST(STRUCT, INT64, BOOL, STRING) -> BYTES", nullable = true, fails = true)
  public static long list(
      FunctionContext context, long row, long limit, boolean skipsNulls, long orders, Type type) {
    if (limit < 0) {
      throw Failures.badArgument("The LIMIT of an aggregate cannot be NULL or negative");
    }
    long struct = Views.data(row);
    if (skipsNulls && Nested.isNull(struct, 0)) {
      context.returnNull();
      return row;
    }
    long key = OrderKey.ofFields(type, struct, orders, context.arena());
    return Collected.of(
        Mode.LIST, (int) Math.min(limit, Integer.MAX_VALUE), struct, key, ONE, context.arena());
  }

  @SqlFunction(value = "$QUANTILES(STRUCT, INT64, BOOL) -> BYTES", nullable = true, fails = true)
  public static long quantiles(
      FunctionContext context, long row, long number, boolean skipsNulls, Type type) {
    if (skipsNulls && Nested.isNull(Views.data(row), 0)) {
      context.returnNull();
      return row;
    }
    return weighted(context, Mode.QUANTILES, number, row, type, ONE);
  }

  @SqlFunction(value = "$TOP(STRUCT, INT64) -> BYTES", fails = true)
  public static long top(FunctionContext context, long row, long number, Type type) {
    long struct = Views.data(row);
    Kind kind = type.item(1).kind();
    Mode mode = kind == Kind.FLOAT64 ? Mode.TOP_REAL : Mode.TOP;
    if (Nested.isNull(struct, 1)) {
      return weighted(context, mode, number, row, type, NO_WEIGHT);
    }
    Int128 weight =
        switch (kind) {
          case DECIMAL -> Nested.getDecimal(struct, 1);
          case FLOAT64 ->
              Double.isNaN(Nested.getDouble(struct, 1))
                  ? NO_WEIGHT
                  : Int128.of(Hashing.word(Nested.getDouble(struct, 1)));
          default -> Int128.of(Nested.getLong(struct, 1));
        };
    if (weight.high() < 0) {
      throw Failures.badArgument("A weight of APPROX_TOP_SUM cannot be negative or NaN");
    }
    return weighted(context, mode, number, row, type, weight);
  }

  @SqlFunction("$COLLECTED(BYTES) -> ARRAY")
  public static long collected(FunctionContext context, long state, Type bytes, Type result) {
    return Collected.finish(state, result, context.arena(), context.builder());
  }

  private static long weighted(
      FunctionContext context, Mode mode, long number, long row, Type type, Int128 weight) {
    if (number < 1 || number > LARGEST_NUMBER) {
      throw Failures.badArgument(
          "The last argument of an approximate aggregate must be from 1 to " + LARGEST_NUMBER);
    }
    long struct = Views.data(row);
    long key = OrderKey.of(type.item(0), struct, 0, context.arena());
    return Collected.of(mode, (int) number, struct, key, weight, context.arena());
  }
}
