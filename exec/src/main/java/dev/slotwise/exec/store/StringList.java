package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;

/**
 * Strings as they will lie in a chunk: views, and the bytes of the long ones in row order. Those
 * views hold offsets until they are copied out, so the bytes can move as they grow.
 */
final class StringList implements AutoCloseable {
  private final Buffer views;
  private final Buffer bytes;
  private int count;
  private long outlineBytes;

  StringList(MemoryAccount account) {
    views = new Buffer(account);
    bytes = new Buffer(account);
  }

  long outlineBytes() {
    return outlineBytes;
  }

  /** Copies the values at some positions of a vector in any form. A NULL becomes empty. */
  void append(Vector vector, int[] positions, int added) {
    long needed = (long) (count + added) * Views.WIDTH;
    if (needed > views.size()) {
      views.grow(Math.max(needed, 2 * views.size()), (long) count * Views.WIDTH);
    }
    long to = views.address() + (long) count * Views.WIDTH;
    boolean simple = vector.form() == Vector.Form.FLAT && !vector.mayHaveNulls();
    for (int i = 0; i < added; i++, to += Views.WIDTH) {
      if (simple) {
        put(vector.values() + (long) positions[i] * Views.WIDTH, to);
      } else if (vector.isNull(positions[i])) {
        Views.set(to, 0, 0);
      } else {
        put(vector.address(positions[i]), to);
      }
    }
    count += added;
  }

  private void put(long view, long to) {
    long head = OffHeap.getLong(view);
    long tail = OffHeap.getLong(view + 8);
    int length = (int) head;
    if (length > Views.MAX_INLINE) {
      if (outlineBytes + length > bytes.size()) {
        bytes.grow(Math.max(outlineBytes + length, 2 * bytes.size()), outlineBytes);
      }
      OffHeap.copy(tail, bytes.address() + outlineBytes, length);
      tail = outlineBytes;
      outlineBytes += length;
    }
    OffHeap.putLong(to, head);
    OffHeap.putLong(to + 8, tail);
  }

  /** Writes real views, and the bytes that they point to. */
  void copyTo(long viewsTo, long bytesTo) {
    if (outlineBytes > 0) {
      OffHeap.copy(bytes.address(), bytesTo, outlineBytes);
    }
    long from = views.address();
    for (long at = 0; at < (long) count * Views.WIDTH; at += Views.WIDTH) {
      long head = OffHeap.getLong(from + at);
      long isLong = ((long) Views.MAX_INLINE - (int) head) >> 63;
      OffHeap.putLong(viewsTo + at, head);
      OffHeap.putLong(viewsTo + at + 8, OffHeap.getLong(from + at + 8) + (bytesTo & isLong));
    }
  }

  /** Forgets the strings and keeps the memory. */
  void clear() {
    count = 0;
    outlineBytes = 0;
  }

  @Override
  public void close() {
    clear();
    views.close();
    bytes.close();
  }
}
