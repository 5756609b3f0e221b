package dev.slotwise.exec.format.csv;

import org.jspecify.annotations.Nullable;

/**
 * The numbers of fields that a row may have.
 *
 * @param width the columns. Any further fields must be empty
 * @param least the fewest fields. The columns after the last field are NULL
 * @param usual the most fields that are no surprise, as when every row ends in a delimiter
 * @param skipsEmpty whether rows of nothing but delimiters and spaces are passed over; by default
 *     they are, unless there is one column
 */
record RowShape(int width, int least, int usual, @Nullable Boolean skipsEmpty) {
  /** For detection: any row is accepted, and only the last one's fields are kept. */
  static final RowShape ANY = new RowShape(0, 0, 0, false);

  /** The same rows, without their last columns. */
  RowShape narrowed(int columns) {
    // A file that was written with delimiters does not mean a NULL by an empty line.
    Boolean skips = (skipsEmpty == null && columns == 1 && width > 1) ? Boolean.TRUE : skipsEmpty;
    return new RowShape(columns, Math.min(least, columns), usual, skips);
  }
}
