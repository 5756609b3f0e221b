package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.nested.NestedEquality;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes ARRAY and STRUCT values apart, compares and converts them. A function whose result is
 * {@code T} returns a view of an item's bytes, and the planner puts {@code $UNPACK} around its
 * call.
 */
public final class NestedAccess {
  private static final int LONGEST_UNDIGESTED = 47;

  private NestedAccess() {}

  @SqlFunction("$UNPACK(BYTES) -> VIEW")
  public static long unpackView(long item) {
    return item;
  }

  @SqlFunction({
    "$UNPACK(BYTES) -> INT64",
    "$UNPACK(BYTES) -> DATE",
    "$UNPACK(BYTES) -> TIME",
    "$UNPACK(BYTES) -> DATETIME",
    "$UNPACK(BYTES) -> TIMESTAMP"
  })
  public static long unpackInteger(long item) {
    return OffHeap.getInteger(Views.data(item), Views.length(item));
  }

  @SqlFunction("$UNPACK(BYTES) -> BOOL")
  public static boolean unpackBool(long item) {
    return OffHeap.getByte(Views.data(item)) != 0;
  }

  @SqlFunction("$UNPACK(BYTES) -> FLOAT64")
  public static double unpackDouble(long item) {
    return OffHeap.getDouble(Views.data(item));
  }

  @SqlFunction("$UNPACK(BYTES) -> DECIMAL")
  public static long unpackNarrow(long item) {
    Int128 value = unpackWide(item);
    if (!value.fitsLong()) {
      throw new ArithmeticException();
    }
    return value.low();
  }

  @SqlFunction("$UNPACK(BYTES) -> DECIMAL")
  public static Int128 unpackWide(long item) {
    long data = Views.data(item);
    return new Int128(OffHeap.getLong(data + 8), OffHeap.getLong(data));
  }

  @SqlFunction(value = "$FIELD(STRUCT, INT64) -> T", nullable = true)
  public static long item(FunctionContext context, long view, long index) {
    long value = Views.data(view);
    if (Nested.isNull(value, (int) index)) {
      context.returnNull();
      return view;
    }
    return Nested.getView(value, (int) index, context.arena());
  }

  /** The element at a position counted from {@code base}. */
  @SqlFunction(value = "$ELEMENT(ARRAY, INT64, INT64) -> T", nullable = true, fails = true)
  public static long element(FunctionContext context, long array, long position, long base) {
    int count = Nested.count(Views.data(array));
    if (position < base || position - base >= count) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE,
          "%s(%d) is outside an array of length %d; SAFE_%1$s gives NULL instead"
              .formatted(base == 0 ? "OFFSET" : "ORDINAL", position, count));
    }
    return item(context, array, position - base);
  }

  @SqlFunction(value = "$SAFE_ELEMENT(ARRAY, INT64, INT64) -> T", nullable = true)
  public static long safeElement(FunctionContext context, long array, long position, long base) {
    if (position < base || position - base >= Nested.count(Views.data(array))) {
      context.returnNull();
      return array;
    }
    return item(context, array, position - base);
  }

  /** One field of each struct of an array. */
  @SqlFunction("$FIELDS(ARRAY, INT64) -> ARRAY")
  public static long fields(FunctionContext context, long view, long field, Type array) {
    long structs = Views.data(view);
    int count = Nested.count(structs);
    NestedBuilder out =
        context.builder().start(Nested.widthOf(array.element().item((int) field)), count);
    for (int i = 0; i < count; i++) {
      if (Nested.isNull(structs, i)) {
        out.addNull();
      } else {
        out.addItem(Nested.address(structs, i), (int) field);
      }
    }
    return out.finish();
  }

  @SqlFunction(
      value = {"$EQUAL(ARRAY, ARRAY) -> BOOL", "$EQUAL(STRUCT, STRUCT) -> BOOL"},
      nullable = true)
  public static boolean equal(FunctionContext context, long left, long right, Type type) {
    return truth(context, NestedEquality.equal(type, Views.data(left), Views.data(right)));
  }

  /** IN UNNEST. The value that is sought, which may be NULL, is the one element of an array. */
  @SqlFunction(value = "$CONTAINS(ARRAY, ARRAY) -> BOOL", nullable = true)
  public static boolean contains(FunctionContext context, long view, long sought, Type type) {
    long array = Views.data(view);
    long one = Views.data(sought);
    Type element = type.element();
    int result = NestedEquality.FALSE;
    for (int i = Nested.count(array) - 1; i >= 0 && result != NestedEquality.TRUE; i--) {
      result = Math.max(result, NestedEquality.equalItems(element, array, i, one, 0));
    }
    return truth(context, result);
  }

  /** The same value, in a form in which values that are not distinct have the same bytes. */
  @SqlFunction({"$CANONICAL(ARRAY) -> ARRAY", "$CANONICAL(STRUCT) -> STRUCT"})
  public static long canonical(FunctionContext context, long view, Type type) {
    return NestedEquality.canonical(type, view, context.arena());
  }

  /** Bytes that are equal where the values are, to join on; NULL for a value that equals none. */
  @SqlFunction(
      value = {"$KEY(ARRAY) -> BYTES", "$KEY(STRUCT) -> BYTES"},
      nullable = true)
  public static long key(FunctionContext context, long view, Type type) {
    if (NestedEquality.equal(type, Views.data(view), Views.data(view)) != NestedEquality.TRUE) {
      context.returnNull();
      return view;
    }
    return canonical(context, view, type);
  }

  /** Few bytes that tell a value from all others: its own, or else their SHA-256. */
  @SqlFunction({"$DIGEST(ARRAY) -> BYTES", "$DIGEST(STRUCT) -> BYTES"})
  public static long digest(FunctionContext context, long view) {
    if (Views.length(view) <= LONGEST_UNDIGESTED) {
      return view;
    }
    try {
      // The padding keeps a digest from being some short value's own bytes.
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Views.toBytes(view));
      return Views.of(Arrays.copyOf(digest, LONGEST_UNDIGESTED + 1), context.arena());
    } catch (NoSuchAlgorithmException e) {
      throw QueryException.of(e);
    }
  }

  /** A cast that changes no bytes, such as one that only renames fields. */
  @SqlFunction({"$RETYPE(ARRAY) -> ARRAY", "$RETYPE(STRUCT) -> STRUCT"})
  public static long retype(long view) {
    return view;
  }

  @SqlFunction(
      value = {"CAST(ARRAY) -> ARRAY", "CAST(STRUCT) -> STRUCT"},
      fails = true)
  public static long cast(FunctionContext context, long view, Type from, Type to) {
    List<@Nullable Object> items = BoxedNested.items(from, new ByteString(Views.toBytes(view)));
    for (int i = 0; i < items.size(); i++) {
      if (items.get(i) != null) {
        Expr item = Exprs.cast(new Expr.Literal(items.get(i), from.item(i)), to.item(i));
        items.set(i, Interpreter.evaluate(item, List.of(), context));
      }
    }
    return Values.unboxView(BoxedNested.of(to, items), context.arena());
  }

  private static boolean truth(FunctionContext context, int truth) {
    if (truth == NestedEquality.UNKNOWN) {
      context.returnNull();
    }
    return truth == NestedEquality.TRUE;
  }
}
