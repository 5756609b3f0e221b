package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * Builds one ARRAY or STRUCT after another in an arena, each from start to finish. One thread's.
 */
public final class NestedBuilder {
  private static final int LEAST_ITEMS = 4;
  private static final int USUAL_ITEM_BYTES = 16;

  private final Arena arena;
  private int width;
  private int count;
  private int size;

  /** An int for each item: where it ends in {@link #bytes}, inverted for a NULL. */
  private long ends;

  private int endsCapacity;
  private long bytes;
  private int bytesCapacity;

  public NestedBuilder(Arena arena) {
    this.arena = arena;
  }

  /** Starts an array of this element type, of any length. */
  public NestedBuilder startArray(Type element) {
    return start(Nested.widthOf(element), LEAST_ITEMS);
  }

  /** Starts a value whose items have a {@link Nested#width}, and number about {@code expected}. */
  public NestedBuilder start(int itemWidth, long expected) {
    Nested.checkSize(expected * (itemWidth > 0 ? itemWidth : 4));
    width = itemWidth;
    count = 0;
    size = 0;
    endsCapacity = (int) Math.max(1, expected);
    bytesCapacity = endsCapacity * (itemWidth > 0 ? itemWidth : USUAL_ITEM_BYTES);
    ends = arena.allocate(4L * endsCapacity);
    bytes = arena.allocate(bytesCapacity);
    return this;
  }

  public int count() {
    return count;
  }

  public void addNull() {
    OffHeap.fill(next(width), width, (byte) 0);
    OffHeap.putInt(ends + 4L * count - 4, ~size);
  }

  public void addBoolean(boolean value) {
    addInteger(value ? 1 : 0, 1);
  }

  /** Adds an INT64, TIME, DATETIME or TIMESTAMP. */
  public void addLong(long value) {
    OffHeap.putLong(next(8), value);
  }

  /** Adds the stored form of any integer kind, in the bytes that {@link Nested#widthOf} gives. */
  public void addInteger(long value, int length) {
    OffHeap.putInteger(next(length), length, value);
  }

  public void addDouble(double value) {
    addLong(Double.doubleToLongBits(value));
  }

  public void addDecimal(Int128 unscaled) {
    long address = next(16);
    OffHeap.putLong(address, unscaled.low());
    OffHeap.putLong(address + 8, unscaled.high());
  }

  /** Adds a value of any kind that is a view. */
  public void addView(long view) {
    addBytes(Views.data(view), Views.length(view));
  }

  public void addBytes(long address, int length) {
    OffHeap.copy(address, next(length), length);
  }

  public void addBytes(byte[] item) {
    OffHeap.copy(item, 0, next(item.length), item.length);
  }

  /** Adds an item of another value, NULL or not. */
  public void addItem(long value, int index) {
    if (Nested.isNull(value, index)) {
      addNull();
    } else {
      addBytes(Nested.address(value, index), Nested.length(value, index));
    }
  }

  /** Adds a value in the boxed form of its type. */
  public void addBoxed(Type type, @Nullable Object value) {
    if (value == null) {
      addNull();
    } else {
      addBytes(BoxedNested.itemBytes(type, value));
    }
  }

  /** Returns the view of the value. */
  public long finish() {
    int body = Nested.bodyOffset(count);
    long endBytes = width > 0 ? 0 : 4L * count;
    int total = Nested.checkSize(body + endBytes + size);
    long value = arena.allocate(total);
    OffHeap.putInt(value, width << Nested.COUNT_BITS | count);
    OffHeap.fill(value + Nested.HEADER, body - Nested.HEADER, (byte) 0);
    for (int i = 0; i < count; i++) {
      int end = OffHeap.getInt(ends + 4L * i);
      if (end >= 0) {
        Validity.setValid(value + Nested.HEADER, i);
      }
      if (width == 0) {
        OffHeap.putInt(value + body + 4L * i, end >= 0 ? end : ~end);
      }
    }
    OffHeap.copy(bytes, value + body + endBytes, size);
    return Views.of(value, total, arena);
  }

  /** Makes room for an item, and returns where its bytes go. */
  private long next(int length) {
    assert width == 0 || length == width;
    if (count == endsCapacity || length > bytesCapacity - size) {
      grow(length);
    }
    size += length;
    OffHeap.putInt(ends + 4L * count++, size);
    return bytes + size - length;
  }

  private void grow(int length) {
    Nested.checkSize((long) size + length + (width > 0 ? 0 : 4L * count));
    if (count == endsCapacity) {
      endsCapacity *= 2;
      ends = moved(ends, 4L * count, 4L * endsCapacity);
    }
    if (length > bytesCapacity - size) {
      bytesCapacity = Math.max(size + length, 2 * bytesCapacity);
      bytes = moved(bytes, size, bytesCapacity);
    }
  }

  private long moved(long from, long used, long capacity) {
    long to = arena.allocate(capacity);
    OffHeap.copy(from, to, used);
    return to;
  }
}
