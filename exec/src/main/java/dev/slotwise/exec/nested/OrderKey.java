package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;

/** Writes items of an ARRAY or STRUCT as bytes that order as ORDER BY orders the items. */
public final class OrderKey {
  /** The flags of one key, which add up to a digit. */
  public static final int DESCENDING = 1;

  public static final int NULLS_LAST = 2;

  private OrderKey() {}

  /** The key of all fields but the first; {@code orders} is a view of a digit of flags for each. */
  public static long ofFields(Type type, long struct, long orders, Arena arena) {
    int count = Nested.count(struct);
    long size = 0;
    for (int i = 1; i < count; i++) {
      size += mostBytes(struct, i);
    }
    long start = arena.allocate(size);
    long end = start;
    for (int i = 1; i < count; i++) {
      end = write(type.item(i), struct, i, OffHeap.getByte(Views.data(orders) + i - 1) - '0', end);
    }
    return Views.of(start, Nested.checkSize(end - start), arena);
  }

  /** The ascending key of one item. Nested items get no useful order, but only equals are alike. */
  public static long of(Type item, long value, int index, Arena arena) {
    long start = arena.allocate(mostBytes(value, index));
    return Views.of(start, Nested.checkSize(write(item, value, index, 0, start) - start), arena);
  }

  private static long mostBytes(long value, int index) {
    return 2L * Nested.length(value, index) + 9;
  }

  private static long write(Type type, long value, int index, int flags, long at) {
    boolean absent = Nested.isNull(value, index);
    OffHeap.putByte(at, (byte) (!absent ? 1 : (flags & NULLS_LAST) != 0 ? 2 : 0));
    long end = at + 1;
    long flip = (flags & DESCENDING) != 0 ? -1 : 0;
    if (absent) {
      return end;
    }
    long address = Nested.address(value, index);
    if (type.kind().isView()) {
      // A zero is followed by 0xFF, so that two zeros can end the value below any longer one.
      for (long from = address, stop = address + Nested.length(value, index); from < stop; from++) {
        byte next = OffHeap.getByte(from);
        OffHeap.putByte(end++, (byte) (next ^ flip));
        if (next == 0) {
          OffHeap.putByte(end++, (byte) ~flip);
        }
      }
      OffHeap.putShort(end, (short) flip);
      return end + 2;
    }
    return switch (type.kind()) {
      case FLOAT64 ->
          word(Values.orderedBits(OffHeap.getDouble(address)) ^ Long.MIN_VALUE ^ flip, end);
      case DECIMAL ->
          word(
              OffHeap.getLong(address) ^ flip,
              word(OffHeap.getLong(address + 8) ^ Long.MIN_VALUE ^ flip, end));
      default -> word(Nested.getLong(value, index) ^ Long.MIN_VALUE ^ flip, end);
    };
  }

  private static long word(long unsigned, long at) {
    OffHeap.putLong(at, Long.reverseBytes(unsigned));
    return at + 8;
  }
}
