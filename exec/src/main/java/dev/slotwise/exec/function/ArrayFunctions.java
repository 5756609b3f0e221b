package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.nested.OrderKey;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/** Functions of arrays of any element type. */
public final class ArrayFunctions {
  private ArrayFunctions() {}

  @SqlFunction(
      value = {"ARRAY_LENGTH(ARRAY) -> INT64", "CARDINALITY(ARRAY) -> INT64"},
      doc = "The number of elements.")
  public static long length(long array) {
    return Nested.count(Views.data(array));
  }

  @SqlFunction(
      value = "ARRAY_CONCAT(ARRAY, ARRAY) -> ARRAY",
      doc = "The elements of any number of arrays, in order; also written `||`.")
  public static long concat(FunctionContext context, long leftView, long rightView) {
    long left = Views.data(leftView);
    long right = Views.data(rightView);
    NestedBuilder out =
        context
            .builder()
            .start(Nested.width(left), (long) Nested.count(left) + Nested.count(right));
    addRange(out, left, 0, Nested.count(left));
    addRange(out, right, 0, Nested.count(right));
    return out.finish();
  }

  /** Puts together the halves of a constructor that is too long for one method. */
  @SqlFunction({"$APPEND(ARRAY, ARRAY) -> ARRAY", "$APPEND(STRUCT, STRUCT) -> STRUCT"})
  public static long append(FunctionContext context, long left, long right) {
    return concat(context, left, right);
  }

  /** The elements of all the arrays in an array. */
  @SqlFunction("$FLATTEN(ARRAY) -> ARRAY")
  public static long flatten(FunctionContext context, long view, Type type) {
    long arrays = Views.data(view);
    NestedBuilder out = context.builder().startArray(type.element().element());
    for (int i = 0; i < Nested.count(arrays); i++) {
      if (!Nested.isNull(arrays, i)) {
        long array = Nested.address(arrays, i);
        addRange(out, array, 0, Nested.count(array));
      }
    }
    return out.finish();
  }

  @SqlFunction(value = "ARRAY_REVERSE(ARRAY) -> ARRAY", doc = "The elements in the opposite order.")
  public static long reverse(FunctionContext context, long view) {
    long array = Views.data(view);
    NestedBuilder out = context.builder().start(Nested.width(array), Nested.count(array));
    for (int i = Nested.count(array) - 1; i >= 0; i--) {
      out.addItem(array, i);
    }
    return out.finish();
  }

  @SqlFunction(
      value = "ARRAY_FIRST(ARRAY) -> T",
      doc = "The first element. Fails for an empty array.",
      nullable = true,
      fails = true)
  public static long first(FunctionContext context, long array) {
    checkNotEmpty("ARRAY_FIRST", array);
    return NestedAccess.item(context, array, 0);
  }

  @SqlFunction(
      value = "ARRAY_LAST(ARRAY) -> T",
      doc = "The last element. Fails for an empty array.",
      nullable = true,
      fails = true)
  public static long last(FunctionContext context, long array) {
    checkNotEmpty("ARRAY_LAST", array);
    return NestedAccess.item(context, array, length(array) - 1);
  }

  @SqlFunction(
      value = "ARRAY_SLICE(ARRAY, INT64, INT64) -> ARRAY",
      doc =
          "The elements from one offset to another, both included. A negative offset counts from the end.")
  public static long slice(FunctionContext context, long view, long first, long last) {
    long array = Views.data(view);
    int count = Nested.count(array);
    int from = (int) Math.min(count, Math.max(0, first < 0 ? first + count : first));
    int to = (int) Math.max(from, Math.min(count - 1L, last < 0 ? last + count : last) + 1);
    NestedBuilder out = context.builder().start(Nested.width(array), to - from);
    addRange(out, array, from, to);
    return out.finish();
  }

  @SqlFunction(
      value = {
        "ARRAY_TO_STRING(ARRAY<STRING>, STRING) -> STRING",
        "ARRAY_TO_STRING(ARRAY<BYTES>, BYTES) -> BYTES"
      },
      doc =
          "The elements with a delimiter between them. NULLs are left out, or replaced by the third argument.")
  public static long join(FunctionContext context, long array, long delimiter) {
    return joinAll(context, array, delimiter, 0);
  }

  /** {@code forNull} is 0 to leave NULLs out. */
  @SqlFunction({
    "ARRAY_TO_STRING(ARRAY<STRING>, STRING, STRING) -> STRING",
    "ARRAY_TO_STRING(ARRAY<BYTES>, BYTES, BYTES) -> BYTES"
  })
  public static long joinAll(FunctionContext context, long view, long delimiter, long forNull) {
    long array = Views.data(view);
    int count = Nested.count(array);
    long size = 0;
    for (int i = 0; i < count; i++) {
      if (forNull != 0 || !Nested.isNull(array, i)) {
        size += Views.length(delimiter);
        size += Nested.isNull(array, i) ? Views.length(forNull) : Nested.length(array, i);
      }
    }
    long start = context.arena().allocate(Nested.checkSize(size));
    long end = start;
    for (int i = 0; i < count; i++) {
      boolean absent = Nested.isNull(array, i);
      if (forNull != 0 || !absent) {
        int length = absent ? Views.length(forNull) : Nested.length(array, i);
        OffHeap.copy(absent ? Views.data(forNull) : Nested.address(array, i), end, length);
        OffHeap.copy(Views.data(delimiter), end + length, Views.length(delimiter));
        end += length + Views.length(delimiter);
      }
    }
    return Views.of(start, (int) Math.max(0, size - Views.length(delimiter)), context.arena());
  }

  /** The point is the one element of an array, which has the type of the bounds. */
  @SqlFunction(value = "$RANGE_BUCKET(ARRAY, ARRAY) -> INT64", nullable = true, fails = true)
  public static long bucket(FunctionContext context, long point, long view, Type type) {
    if (isUnordered(type.element(), Views.data(point), 0)) {
      context.returnNull();
      return 0;
    }
    long bounds = Views.data(view);
    long sought = OrderKey.of(type.element(), Views.data(point), 0, context.arena());
    long previous = 0;
    int bucket = 0;
    for (int i = 0; i < Nested.count(bounds); i++) {
      long bound = OrderKey.of(type.element(), bounds, i, context.arena());
      if (isUnordered(type.element(), bounds, i) || (i > 0 && Views.compare(previous, bound) > 0)) {
        throw Failures.badArgument("The bounds of RANGE_BUCKET must ascend, with no NULL or NaN");
      }
      bucket += Views.compare(bound, sought) <= 0 ? 1 : 0;
      previous = bound;
    }
    return bucket;
  }

  private static boolean isUnordered(Type element, long array, int index) {
    return Nested.isNull(array, index)
        || (element.kind() == Kind.FLOAT64 && Double.isNaN(Nested.getDouble(array, index)));
  }

  private static void addRange(NestedBuilder out, long array, int from, int to) {
    for (int i = from; i < to; i++) {
      out.addItem(array, i);
    }
  }

  private static void checkNotEmpty(String function, long array) {
    if (length(array) == 0) {
      throw new QueryException(SqlState.OUT_OF_RANGE, function + " was given an empty array");
    }
  }
}
