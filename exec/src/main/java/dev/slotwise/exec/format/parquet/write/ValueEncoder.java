package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Vector;
import org.apache.parquet.format.Statistics;

/** How the values of one type are stored, numbered and bounded. It is never given a NULL. */
interface ValueEncoder extends AutoCloseable {
  /**
   * Writes each value's code as a short at {@code to}, adding to the dictionary. Returns false if
   * the dictionary cannot take them all.
   */
  boolean code(Vector vector, int[] positions, int count, long to);

  /** Adds values to {@code out} as PLAIN stores them, and widens the bounds to hold them. */
  void plain(Vector vector, int[] positions, int count, Pile out);

  /** The dictionary, as a flat vector. */
  Vector entries();

  int entryCount();

  /** The most that an entry takes as PLAIN stores it. */
  long longestEntry();

  void describeBounds(Statistics statistics);

  /** Forgets the dictionary and the bounds. */
  void reset();

  @Override
  void close();
}
