package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.store.ChunkPool.Chunk;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * One column of some rows. Its chunk holds values, views or codes; then a validity bitmap if there
 * are NULLs; then the bytes that views point to, in row order. It owns a reference to the chunk and
 * one to the dictionary's.
 */
record StoredColumn(
    Type type,
    int rows,
    int width,
    Chunk chunk,
    @Nullable StoredDictionary dictionary,
    ColumnSummary summary) {

  /** The size of a chunk before the bytes that views point to. */
  static long fixedBytes(int rows, int width, long nulls) {
    return validityOffset(rows, width) + (nulls == 0 ? 0 : Validity.bytes(rows));
  }

  /** Puts a bitmap, unless its address is 0, in its place in a chunk. */
  static void copyValidity(long bitmap, int rows, int width, long chunk) {
    if (bitmap != 0) {
      OffHeap.copy(bitmap, chunk + validityOffset(rows, width), Validity.bytes(rows));
    }
  }

  private static long validityOffset(int rows, int width) {
    return ((long) rows * width + 7) & -8;
  }

  /** A vector over all rows, valid until {@link #unpin}; or null if a cache has dropped them. */
  @Nullable Vector pin() {
    return pin(type);
  }

  /** As {@link #pin()}, for a column whose type may have been widened in place. */
  @Nullable Vector pin(Type now) {
    long values = chunk.pin();
    if (values == 0) {
      return null;
    }
    long validity = summary.nulls() == 0 ? 0 : values + validityOffset(rows, width);
    if (dictionary == null) {
      return Vector.flat(now, width, values, validity);
    }
    Dictionary entries = null;
    try {
      entries = dictionary.pin();
      return entries == null ? null : Vector.coded(entries, width, values, validity);
    } finally {
      if (entries == null) {
        chunk.unpin();
      }
    }
  }

  void unpin() {
    chunk.unpin();
    if (dictionary != null) {
      dictionary.chunk().unpin();
    }
  }

  /** Says, once, that the values can be had again from a file, so eviction need not write them. */
  void allowLoss() {
    chunk.allowLoss();
    if (dictionary != null) {
      dictionary.chunk().allowLoss();
    }
  }

  boolean isLost() {
    return chunk.isLost() || (dictionary != null && dictionary.chunk().isLost());
  }

  /** The memory that a pin holds. */
  long memoryBytes() {
    return chunk.size() + (dictionary == null ? 0 : dictionary.chunk().size());
  }

  void release() {
    chunk.release();
    if (dictionary != null) {
      dictionary.chunk().release();
    }
  }
}
