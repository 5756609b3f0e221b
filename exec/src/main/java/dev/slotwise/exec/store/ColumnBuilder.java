package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import org.jspecify.annotations.Nullable;

/** Gathers the values of one column, and then makes their compact form. One thread's. */
interface ColumnBuilder extends AutoCloseable {
  /** Copies the values at the positions of {@code rows}, whose own vectors are not looked at. */
  void append(Vector vector, Batch rows);

  /** What the values would take as a flat column. */
  long flatBytes();

  /**
   * Encodes one or more rows, and forgets them.
   *
   * @param sketch is shown the values
   * @param home see {@link ChunkPool#create}
   */
  StoredColumn build(@Nullable DistinctSketch sketch, @Nullable ChunkFile home);

  @Override
  void close();
}
