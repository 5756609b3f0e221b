package dev.slotwise.exec.spill;

/**
 * A block is a header and then its columns. A column is a byte for its encoding, a byte that says
 * whether a validity bitmap follows, the bitmap, and the values.
 */
final class BlockLayout {
  /** The CRC32C of all that follows it. */
  static final int CHECKSUM = 0;

  static final int LENGTH = 4;
  static final int ROWS = 8;

  /** The memory that decoding needs for all that it cannot read in place. */
  static final int DECODED_BYTES = 12;

  static final int HEADER = 20;
  static final int COLUMN_HEADER = 2;

  /** One run of integers; of a FLOAT64, its bits. */
  static final byte INTEGERS = 0;

  /** A run of low halves, then a run of high halves. */
  static final byte WIDE_INTEGERS = 1;

  /** A run of lengths, the size of all bytes, their size as stored, and the stored bytes. */
  static final byte STRINGS = 2;

  /** As {@link #STRINGS}, for a single value that every row has. */
  static final byte ONE_STRING = 3;

  /** The index of an earlier column that is equal. */
  static final byte DUPLICATE = 4;

  private BlockLayout() {}

  /** What a decoded array takes, with room for the last word to overrun. */
  static long decodedBytes(long bytes) {
    return (bytes + 7 + 15) & -16;
  }
}
