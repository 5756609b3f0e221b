package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Batch;
import org.jspecify.annotations.Nullable;

/** A cursor over the values of one page, NULLs left out, in their physical type. */
interface ValueDecoder {
  /**
   * Returns the address of the next {@code count} values: booleans as bytes, byte arrays as views,
   * and the others as PLAIN stores them. They last until the next call. Where there is a selection,
   * only its first {@code selected} positions need values.
   */
  long read(int count, int @Nullable [] selection, int selected);

  default void skip(int count) {
    int[] none = {};
    for (int left = count; left > 0; left -= Batch.CAPACITY) {
      read(Math.min(left, Batch.CAPACITY), none, 0);
    }
  }
}
