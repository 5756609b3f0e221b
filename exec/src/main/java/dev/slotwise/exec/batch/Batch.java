package dev.slotwise.exec.batch;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows, as a vector for each column and an optional selection of positions. A batch is a view:
 * it is valid until its producer is asked for the next one, and whoever keeps rows copies them.
 */
public final class Batch {
  /** Every position in a batch is below this. */
  public static final int CAPACITY = 4096;

  /** No rows. A producer returns it to say that it did some work and has more to do. */
  public static final Batch EMPTY = new Batch(new Vector[0], 0);

  private static final int[] ALL = IntStream.range(0, CAPACITY).toArray();

  private final Vector[] columns;
  private final int @Nullable [] selection;
  private final int count;

  /** Positions 0 to {@code count - 1}. */
  public Batch(Vector[] columns, int count) {
    this(columns, null, count);
  }

  /** The first {@code count} positions in {@code selection}, which ascend. */
  public Batch(Vector[] columns, int @Nullable [] selection, int count) {
    assert count <= CAPACITY;
    this.columns = columns;
    this.selection = selection;
    this.count = count;
  }

  public int count() {
    return count;
  }

  public int columnCount() {
    return columns.length;
  }

  public Vector column(int index) {
    return columns[index];
  }

  /** The vectors themselves, not to be changed. */
  public Vector[] columns() {
    return columns;
  }

  /** The selected positions, or null if they are 0 to {@code count - 1}. */
  public int @Nullable [] selection() {
    return selection;
  }

  /** The selected positions, spelled out even if there is no selection. Not to be changed. */
  public int[] positions() {
    return selection == null ? ALL : selection;
  }

  /** One more than the last selected position. */
  public int extent() {
    return selection == null || count == 0 ? count : selection[count - 1] + 1;
  }

  /** Other rows of the same vectors. */
  public Batch select(int[] positions, int selected) {
    return new Batch(columns, positions, selected);
  }

  /** The same rows of other vectors. */
  public Batch with(Vector[] vectors) {
    return new Batch(vectors, selection, count);
  }

  /** The same rows of the given columns. */
  public Batch project(int[] indexes) {
    Vector[] chosen = new Vector[indexes.length];
    for (int i = 0; i < indexes.length; i++) {
      chosen[i] = columns[indexes[i]];
    }
    return with(chosen);
  }
}
