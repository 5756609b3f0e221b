package dev.slotwise.exec.nested;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * Builds a column of ARRAY or STRUCT values in place, inner values included, where a {@link
 * NestedBuilder} would copy each into its parent. Opened values form a stack. One thread's.
 */
public final class NestedColumn implements AutoCloseable {
  private final Buffer bytes;
  private long base;
  private long capacity;
  private int size;

  /**
   * Where each item of the open values ends, inverted for a NULL. Below those of the outermost lie
   * the rows.
   */
  private final Buffer ends;

  private long endsBase;
  private int endsCapacity;
  private int items;

  /** For each open value: where it starts, where its first item does, and the items before it. */
  private final int[] frames = new int[3 * Type.MAX_DEPTH];

  private int depth;

  public NestedColumn(MemoryAccount account) {
    this.bytes = new Buffer(account);
    this.ends = new Buffer(account);
  }

  /** Forgets the rows. Vectors of them die. */
  public void clear() {
    size = 0;
    items = 0;
    depth = 0;
  }

  /** Starts a row or an item. It is quickest if its items number {@code expected}. */
  public void open(int itemWidth, int expected) {
    frames[depth] = size;
    take(headerBytes(itemWidth, expected));
    frames[depth + 1] = size;
    frames[depth + 2] = items;
    depth += 3;
  }

  /** Adds a NULL row, or a NULL item to a value whose items have this width. */
  public void addNull(int itemWidth) {
    long at = take(itemWidth);
    OffHeap.putLong(at, 0);
    OffHeap.putLong(at + 8, 0);
    push(~size);
  }

  /** Adds a vector's value, NULL or not, to a value whose items have this width. */
  public void add(Vector vector, int position, int itemWidth) {
    if (vector.isNull(position)) {
      addNull(itemWidth);
      return;
    }
    long value = vector.address(position);
    Kind kind = vector.type().kind();
    int width = vector.valueWidth();
    // Whole words are written. What passes the item is overwritten, or is the block's padding.
    if (kind == Kind.FLOAT64) {
      OffHeap.putLong(take(Double.BYTES), Double.doubleToLongBits(OffHeap.getDouble(value)));
    } else if (width < 16) {
      long number = OffHeap.getInteger(value, width);
      long at = take(itemWidth > 0 ? itemWidth : Nested.widthOf(vector.type()));
      OffHeap.putLong(at, number);
      OffHeap.putLong(at + 8, number >> 63);
    } else if (kind == Kind.DECIMAL) {
      Views.copy(value, take(16));
    } else if (Views.length(value) <= 16) {
      Views.copy(Views.data(value), take(Views.length(value)));
    } else {
      OffHeap.copy(Views.data(value), take(Views.length(value)), Views.length(value));
    }
    push(size);
  }

  /** Ends the innermost open value, and returns the number of its items. */
  public int end(int itemWidth) {
    depth -= 3;
    int start = frames[depth];
    int first = frames[depth + 1];
    int count = items - frames[depth + 2];
    int header = headerBytes(itemWidth, count);
    Nested.checkSize((long) header + size - first);
    if (start + header != first) {
      moveItems(first, start + header);
    }
    items -= count;
    long value = base + start;
    long body = value + Nested.bodyOffset(count);
    OffHeap.putInt(value, itemWidth << Nested.COUNT_BITS | count);
    int valid = 0;
    for (int i = 0; i < count; i++) {
      int end = OffHeap.getInt(endsBase + 4L * (items + i));
      valid = ((i & 7) == 0 ? 0 : valid) | (~end >>> 31) << (i & 7);
      OffHeap.putByte(value + Nested.HEADER + (i >>> 3), (byte) valid);
      if (itemWidth == 0) {
        OffHeap.putInt(body + 4L * i, (end ^ end >> 31) - first);
      }
    }
    push(size);
    return count;
  }

  /** The ranges may overlap, so the bytes go by way of the free end. */
  private void moveItems(int from, int to) {
    int length = size - from;
    long spare = take(length + Math.max(0L, to - from)) + Math.max(0, to - from);
    OffHeap.copy(base + from, spare, length);
    OffHeap.copy(spare, base + to, length);
    size = to + length;
  }

  /**
   * The rows that were added, at the first positions of a selection, or with none from 0 on. The
   * vector has {@code extent} positions, and lasts until more is added.
   */
  public Vector finish(Type type, int @Nullable [] selection, int extent) {
    long validity = take(Validity.bytes(extent) + (long) Views.WIDTH * extent);
    long views = validity + Validity.bytes(extent);
    Validity.setAllValid(validity, extent);
    boolean nulls = false;
    for (int i = 0, start = 0; i < items; i++) {
      int position = selection == null ? i : selection[i];
      int end = OffHeap.getInt(endsBase + 4L * i);
      if (end < 0) {
        Validity.setNull(validity, position);
        nulls = true;
      } else {
        Views.set(views + (long) Views.WIDTH * position, base + start, end - start);
        start = end;
      }
    }
    return Vector.flat(type, Views.WIDTH, views, nulls ? validity : 0);
  }

  private static int headerBytes(int itemWidth, int count) {
    return Nested.bodyOffset(count) + (itemWidth > 0 ? 0 : Integer.BYTES * count);
  }

  private long take(long length) {
    if (size + length >= capacity) {
      grow(size + length);
    }
    long at = base + size;
    size += (int) length;
    return at;
  }

  private void grow(long needed) {
    if (depth > 0) {
      Nested.checkSize(size - frames[0]);
    }
    if (needed > 1 << 30) {
      throw new QueryException(
          SqlState.LIMIT_EXCEEDED,
          "The ARRAY or STRUCT values of one batch of rows take more than 1GB");
    }
    base = bytes.grow(needed + Math.max(needed / 2, 1024), size);
    capacity = Math.min(bytes.size(), Integer.MAX_VALUE);
  }

  private void push(int end) {
    if (items == endsCapacity) {
      Nested.checkSize(items);
      endsBase = ends.grow(6L * items + 1024, 4L * items);
      endsCapacity = (int) (ends.size() / Integer.BYTES);
    }
    OffHeap.putInt(endsBase + 4L * items++, end);
  }

  @Override
  public void close() {
    bytes.close();
    ends.close();
    capacity = 0;
    endsCapacity = 0;
    clear();
  }
}
