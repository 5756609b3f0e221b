package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.util.List;

/**
 * The state of an aggregate that collects values, as records that merge by concatenation.
 *
 * <p>A state is {@link #TAG}, a {@link Mode} and an int, which is the aggregate's limit or number.
 * Each record is then its size, the length of its key (inverted if its value is NULL), the key, a
 * weight of 16 bytes unless the mode is LIST, and the value. Keys order as unsigned bytes.
 */
public final class Collected {
  /** The first byte, which tells this state from those of other aggregates. */
  public static final byte TAG = 'C';

  /** What becomes of the records. */
  public enum Mode {
    /** The first values, in the order of their keys. */
    LIST,
    /** Evenly spaced values, where a weight is the number of rows that a record stands for. */
    QUANTILES,
    /** The values with the largest sums of exact weights, of which a negative one means NULL. */
    TOP,
    /** As TOP, for weights that are the bits of doubles. */
    TOP_REAL
  }

  static final int HEADER = 6;
  static final int RECORD_HEADER = 8;
  static final int WEIGHT = 16;
  private static final List<Mode> MODES = List.of(Mode.values());

  /** A smaller state is not worth reducing. */
  private static final int LEAST_REDUCED = 512;

  private Collected() {}

  /** The state of one row, whose value is the first field of {@code struct}. */
  public static long of(Mode mode, int number, long struct, long key, Int128 weight, Arena arena) {
    boolean absent = Nested.isNull(struct, 0);
    int keyLength = Views.length(key);
    int valueLength = Nested.length(struct, 0);
    int size =
        Nested.checkSize(
            (long) RECORD_HEADER + keyLength + (mode == Mode.LIST ? 0 : WEIGHT) + valueLength);
    long state = arena.allocate(HEADER + size);
    OffHeap.putByte(state, TAG);
    OffHeap.putByte(state + 1, (byte) MODES.indexOf(mode));
    OffHeap.putInt(state + 2, number);
    long record = state + HEADER;
    OffHeap.putInt(record, size);
    OffHeap.putInt(record + 4, absent ? ~keyLength : keyLength);
    OffHeap.copy(Views.data(key), record + RECORD_HEADER, keyLength);
    if (mode != Mode.LIST) {
      setWeight(record, weight);
    }
    OffHeap.copy(Nested.address(struct, 0), record + size - valueLength, valueLength);
    return Views.of(state, HEADER + size, arena);
  }

  /**
   * Appends the records at {@code view} to a cell, which is a view and then the address and
   * capacity of its space. A full cell first drops what the result cannot need, and then doubles.
   */
  public static void combine(long cell, long view, Arena arena) {
    int more = Views.length(view) - HEADER;
    long state = Views.data(cell);
    int used = Views.length(cell);
    long capacity = OffHeap.getLong(cell + 24);
    if ((long) used + more > capacity) {
      if (used >= LEAST_REDUCED
          && (mode(state) != Mode.LIST || number(state) < used / RECORD_HEADER)) {
        used = new Records(state, used).reduce();
      }
      int needed = Nested.checkSize((long) used + more);
      if (needed + needed / 2 > capacity && capacity < Nested.MAX_BYTES) {
        capacity = Math.min(Nested.MAX_BYTES, 2L * needed);
        long larger = arena.allocate(capacity);
        OffHeap.copy(state, larger, used);
        state = larger;
        OffHeap.putLong(cell + 16, state);
        OffHeap.putLong(cell + 24, capacity);
      }
    }
    OffHeap.copy(Views.data(view) + HEADER, state + used, more);
    Views.set(cell, state, used + more);
  }

  /** Returns the view of the aggregate's result, which is of type {@code array}. */
  public static long finish(long view, Type array, Arena arena, NestedBuilder out) {
    long state = Views.data(view);
    int length = Views.length(view);
    if (mode(state) != Mode.LIST) {
      // Weights are added up in place, and others may read the same state.
      state = arena.allocate(length);
      OffHeap.copy(Views.data(view), state, length);
    }
    return new Records(state, length).finish(array.element(), arena, out);
  }

  /** Writes a state's records, in the opposite order, over those of a copy of it. */
  public static void reverse(long state, int length, long copy) {
    for (int at = HEADER, size; at < length; at += size) {
      size = OffHeap.getInt(state + at);
      OffHeap.copy(state + at, copy + HEADER + length - at - size, size);
    }
  }

  static Mode mode(long state) {
    return MODES.get(OffHeap.getByte(state + 1));
  }

  static int number(long state) {
    return OffHeap.getInt(state + 2);
  }

  static int keyLength(long record) {
    int length = OffHeap.getInt(record + 4);
    return length < 0 ? ~length : length;
  }

  static Int128 weight(long record) {
    long address = record + RECORD_HEADER + keyLength(record);
    return new Int128(OffHeap.getLong(address + 8), OffHeap.getLong(address));
  }

  static void setWeight(long record, Int128 weight) {
    long address = record + RECORD_HEADER + keyLength(record);
    OffHeap.putLong(address, weight.low());
    OffHeap.putLong(address + 8, weight.high());
  }
}
