package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/** Compares ARRAY and STRUCT values of one type, given the addresses of their bytes. */
public final class NestedEquality {
  /** SQL's three truth values, in the order in which AND takes the least. */
  public static final int FALSE = 0;

  public static final int UNKNOWN = 1;
  public static final int TRUE = 2;

  private NestedEquality() {}

  /** FALSE if any items differ, or else UNKNOWN if any is NULL. NaN differs from itself. */
  public static int equal(Type type, long left, long right) {
    int count = Nested.count(left);
    int result = count == Nested.count(right) ? TRUE : FALSE;
    for (int i = 0; i < count && result != FALSE; i++) {
      result = Math.min(result, equalItems(type.item(i), left, i, right, i));
    }
    return result;
  }

  /** Compares an item of one value with an item of another. */
  public static int equalItems(Type item, long left, int leftIndex, long right, int rightIndex) {
    if (Nested.isNull(left, leftIndex) || Nested.isNull(right, rightIndex)) {
      return UNKNOWN;
    }
    long one = Nested.address(left, leftIndex);
    long other = Nested.address(right, rightIndex);
    if (item.kind().isNested()) {
      return equal(item, one, other);
    }
    int length = Nested.length(left, leftIndex);
    boolean same =
        item.kind() == Kind.FLOAT64
            ? OffHeap.getDouble(one) == OffHeap.getDouble(other)
            : length == Nested.length(right, rightIndex) && Views.equalBytes(one, other, length);
    return same ? TRUE : FALSE;
  }

  /** A view whose bytes are the same for all values that are not distinct from this one. */
  public static long canonical(Type type, long view, Arena arena) {
    if (!type.contains(Kind.FLOAT64)) {
      return view;
    }
    int length = Views.length(view);
    long copy = arena.allocate(length);
    OffHeap.copy(Views.data(view), copy, length);
    unsignZeros(type, copy);
    return Views.of(copy, length, arena);
  }

  private static void unsignZeros(Type type, long value) {
    for (int i = 0; i < Nested.count(value); i++) {
      Type item = type.item(i);
      if (Nested.isNull(value, i)) {
        continue;
      }
      if (item.kind().isNested()) {
        unsignZeros(item, Nested.address(value, i));
      } else if (item.kind() == Kind.FLOAT64) {
        OffHeap.putLong(Nested.address(value, i), Hashing.word(Nested.getDouble(value, i)));
      }
    }
  }
}
