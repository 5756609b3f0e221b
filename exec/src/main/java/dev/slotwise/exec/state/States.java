package dev.slotwise.exec.state;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Collected;

/**
 * Combines aggregate states. The growing one lives in a cell of 32 bytes: a view, and then the
 * address and capacity of the space that the cell owns.
 */
public final class States {
  public static final byte BIT_AND = '&';
  public static final byte BIT_OR = '|';
  public static final byte BIT_XOR = '^';
  static final byte MOMENTS = 'M';
  static final byte SKETCH = 'H';
  static final int SPACE = 16;
  static final int CAPACITY = 24;

  private States() {}

  /** A cell that holds a copy of the state at {@code view}. */
  public static long newCell(long view, Arena arena) {
    int length = Views.length(view);
    long cell = arena.allocate(2L * Views.WIDTH + length);
    long space = cell + 2L * Views.WIDTH;
    OffHeap.copy(Views.data(view), space, length);
    keep(cell, space, length, length);
    return cell;
  }

  static void keep(long cell, long space, int length, long capacity) {
    Views.set(cell, space, length);
    OffHeap.putLong(cell + SPACE, space);
    OffHeap.putLong(cell + CAPACITY, capacity);
  }

  /** Adds the state at {@code view} to the one in {@code cell}, which changes in place. */
  public static void combine(long cell, long view, Arena arena) {
    long into = Views.data(cell);
    long from = Views.data(view);
    switch (OffHeap.getByte(from)) {
      case MOMENTS -> Moments.combine(into, from, Views.length(view));
      case SKETCH -> Sketch.combine(cell, view, arena);
      case Collected.TAG -> Collected.combine(cell, view, arena);
      case BIT_AND -> OffHeap.putLong(into + 1, bits(cell) & bits(view));
      case BIT_OR -> OffHeap.putLong(into + 1, bits(cell) | bits(view));
      case BIT_XOR -> OffHeap.putLong(into + 1, bits(cell) ^ bits(view));
      default -> throw new QueryException(SqlState.INTERNAL, "Internal error: not a state");
    }
  }

  /** Turns a copy of a state whose rows were added last first into that of the rows in order. */
  public static void reverse(long copy, long original) {
    if (OffHeap.getByte(Views.data(original)) == Collected.TAG) {
      Collected.reverse(Views.data(original), Views.length(original), Views.data(copy));
    }
  }

  /** The state of a bitwise aggregate over one value. */
  public static long ofBits(byte operator, long value, Arena arena) {
    long data = arena.allocate(Views.WIDTH);
    OffHeap.putByte(data, operator);
    OffHeap.putLong(data + 1, value);
    return Views.of(data, 1 + Long.BYTES, arena);
  }

  /** The value in the state of a bitwise aggregate. */
  public static long bits(long view) {
    return OffHeap.getLong(Views.data(view) + 1);
  }
}
