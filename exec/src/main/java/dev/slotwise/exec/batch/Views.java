package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import java.nio.charset.StandardCharsets;

/**
 * STRING and BYTES values as Arrow's 16-byte views. A view starts with the length. Up to 12 bytes
 * follow in place, padded with zeros. A longer value has its first 4 bytes there, and then its
 * address, where Arrow's interchange form has a buffer number and an offset. Code passes a value as
 * the address of its view. Reading up to 16 bytes past a value's end is always safe.
 */
public final class Views {
  public static final int WIDTH = 16;
  public static final int MAX_INLINE = 12;

  private Views() {}

  public static int length(long view) {
    return OffHeap.getInt(view);
  }

  /** The address of the value's bytes. */
  public static long data(long view) {
    return length(view) <= MAX_INLINE ? view + 4 : OffHeap.getLong(view + 8);
  }

  /** Writes a view of bytes that must outlive it, unless they are few enough to be inlined. */
  public static void set(long view, long data, int length) {
    long head = length == 0 ? 0 : OffHeap.getInt(data) & lowBytes(Math.min(length, 4));
    long tail;
    if (length > MAX_INLINE) {
      tail = data;
    } else {
      tail = length <= 4 ? 0 : OffHeap.getLong(data + 4) & lowBytes(length - 4);
    }
    OffHeap.putLong(view, head << 32 | length);
    OffHeap.putLong(view + 8, tail);
  }

  /** A mask of the low 1 to 8 bytes of a word. */
  public static long lowBytes(int count) {
    return -1L >>> (64 - 8 * count);
  }

  /** Copies a view, which then shares the original's bytes. */
  public static void copy(long from, long to) {
    OffHeap.putLong(to, OffHeap.getLong(from));
    OffHeap.putLong(to + 8, OffHeap.getLong(from + 8));
  }

  /** Moves the bytes that a view points to into {@code arena}, and returns how many they were. */
  public static int own(long view, Arena arena) {
    int length = length(view);
    if (length <= MAX_INLINE) {
      return 0;
    }
    long bytes = arena.allocate(length);
    OffHeap.copy(OffHeap.getLong(view + 8), bytes, length);
    OffHeap.putLong(view + 8, bytes);
    return length;
  }

  /** Makes a view in {@code arena} of bytes that must outlive it. */
  public static long of(long data, int length, Arena arena) {
    long view = arena.allocate(WIDTH);
    set(view, data, length);
    return view;
  }

  /** Copies bytes into {@code arena} and returns a view of them. */
  public static long of(byte[] bytes, Arena arena) {
    long data = arena.allocate(bytes.length);
    OffHeap.copy(bytes, 0, data, bytes.length);
    return of(data, bytes.length, arena);
  }

  public static long of(String text, Arena arena) {
    return of(text.getBytes(StandardCharsets.UTF_8), arena);
  }

  public static byte[] toBytes(long view) {
    byte[] bytes = new byte[length(view)];
    OffHeap.copy(data(view), bytes, 0, bytes.length);
    return bytes;
  }

  public static String toText(long view) {
    return new String(toBytes(view), StandardCharsets.UTF_8);
  }

  public static boolean equal(long left, long right) {
    long head = OffHeap.getLong(left);
    if (head != OffHeap.getLong(right)) {
      return false;
    }
    long leftTail = OffHeap.getLong(left + 8);
    long rightTail = OffHeap.getLong(right + 8);
    return leftTail == rightTail
        || ((int) head > MAX_INLINE && equalBytes(leftTail, rightTail, (int) head));
  }

  public static boolean equalBytes(long left, long right, int length) {
    int i = 0;
    for (; i + 8 <= length; i += 8) {
      if (OffHeap.getLong(left + i) != OffHeap.getLong(right + i)) {
        return false;
      }
    }
    return i == length
        || ((OffHeap.getLong(left + i) ^ OffHeap.getLong(right + i)) & lowBytes(length - i)) == 0;
  }

  /** Orders by unsigned bytes, which for UTF-8 is by code point. */
  public static int compare(long left, long right) {
    int leftPrefix = OffHeap.getInt(left + 4);
    int rightPrefix = OffHeap.getInt(right + 4);
    if (leftPrefix != rightPrefix) {
      return Integer.compareUnsigned(
          Integer.reverseBytes(leftPrefix), Integer.reverseBytes(rightPrefix));
    }
    int shared = Math.min(length(left), length(right));
    long leftData = data(left);
    long rightData = data(right);
    for (int i = 4; i < shared; i += 8) {
      long mask = lowBytes(Math.min(8, shared - i));
      long leftWord = OffHeap.getLong(leftData + i) & mask;
      long rightWord = OffHeap.getLong(rightData + i) & mask;
      if (leftWord != rightWord) {
        return Long.compareUnsigned(Long.reverseBytes(leftWord), Long.reverseBytes(rightWord));
      }
    }
    return Integer.compare(length(left), length(right));
  }
}
