package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/**
 * Reads an ARRAY or a STRUCT, given the address of its bytes ({@link Views#data}). The bytes hold
 * no address, and are laid out as Arrow lays out a column:
 *
 * <ol>
 *   <li>an int, of the number of items and, in its top five bits, their width, or 0 if that varies;
 *   <li>a {@link Validity} bitmap, in whole bytes;
 *   <li>the items, if they have one width; or else an int for where each ends, and then the items.
 * </ol>
 *
 * <p>A struct's fields are items of varying width. A NULL is zeros or empty, and all NaNs are
 * alike, so values of one type that are not distinct have the same bytes, apart from a negative
 * zero.
 */
public final class Nested {
  /** The most bytes in one value. */
  public static final int MAX_BYTES = 64 << 20;

  static final int HEADER = 4;
  static final int COUNT_BITS = 27;
  static final int COUNT_MASK = (1 << COUNT_BITS) - 1;

  private Nested() {}

  /** The bytes of an item of a type, or 0 if they vary. A decimal has 16 whatever its precision. */
  public static int widthOf(Type item) {
    return item.kind().isView() ? 0 : item.kind() == Kind.DECIMAL ? 16 : item.maxWidth();
  }

  /** What {@link #width} is for the values of an ARRAY or STRUCT type. */
  public static int widthIn(Type nested) {
    return nested.kind() == Kind.ARRAY ? widthOf(nested.element()) : 0;
  }

  public static int count(long value) {
    return OffHeap.getInt(value) & COUNT_MASK;
  }

  /** The bytes of each item, or 0 if they vary. */
  public static int width(long value) {
    return OffHeap.getInt(value) >>> COUNT_BITS;
  }

  public static boolean isNull(long value, int index) {
    return !Validity.isValid(value + HEADER, index);
  }

  /** Where an item's bytes are. For an ARRAY or STRUCT, this class reads them in turn. */
  public static long address(long value, int index) {
    int count = count(value);
    int width = width(value);
    long body = value + bodyOffset(count);
    return width > 0 ? body + (long) width * index : body + 4L * count + start(body, index);
  }

  /** The number of an item's bytes. */
  public static int length(long value, int index) {
    int width = width(value);
    long body = value + bodyOffset(count(value));
    return width > 0 ? width : OffHeap.getInt(body + 4L * index) - start(body, index);
  }

  /** An item of an integer kind other than DECIMAL. */
  public static long getLong(long value, int index) {
    return OffHeap.getInteger(address(value, index), length(value, index));
  }

  public static double getDouble(long value, int index) {
    return OffHeap.getDouble(address(value, index));
  }

  public static Int128 getDecimal(long value, int index) {
    long address = address(value, index);
    return new Int128(OffHeap.getLong(address + 8), OffHeap.getLong(address));
  }

  /** A view of an item's bytes, which it shares. */
  public static long getView(long value, int index, Arena arena) {
    return Views.of(address(value, index), length(value, index), arena);
  }

  /** Returns a size that one value may have, and refuses any other. */
  public static int checkSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new QueryException(
          SqlState.LIMIT_EXCEEDED,
          "An ARRAY, a STRUCT, or what an aggregate collects for one group, would take more than "
              + (MAX_BYTES >> 20)
              + "MB, which is the limit for one value");
    }
    return (int) bytes;
  }

  static int bodyOffset(int count) {
    return HEADER + ((count + 7) >>> 3);
  }

  private static int start(long ends, int index) {
    return index == 0 ? 0 : OffHeap.getInt(ends + 4L * index - 4);
  }
}
