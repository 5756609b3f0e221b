package dev.slotwise.exec.batch;

/** Something that takes copies of rows. */
public interface RowTarget {
  /** Appends consecutive rows of flat vectors. */
  void appendRange(Vector[] source, int from, int added);

  /** The size of the values appended so far. */
  long dataBytes();
}
