package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.type.Type;
import java.util.List;

/** The types that every value of a column seen so far could have. */
final class ColumnGuess {
  /** In order of preference. */
  private static final List<Type> CANDIDATES =
      List.of(
          Type.BOOL,
          Type.INT64,
          Type.decimal(Type.MAX_PRECISION, 0),
          Type.FLOAT64,
          Type.DATE,
          Type.TIME,
          Type.DATETIME,
          Type.TIMESTAMP);

  private static final int ALL = (1 << CANDIDATES.size()) - 1;

  /** A bit for each candidate that would keep every value exactly. */
  private int exact = ALL;

  /** A bit for each candidate that could parse every value, as INT64 can 00501. */
  private int loose = ALL;

  private long values;
  private long bytes;

  void add(Cells cells, Records records, int field) {
    if (cells.isNull(field, false)) {
      return;
    }
    values++;
    bytes += records.length(field);
    for (int left = loose; left != 0; left &= left - 1) {
      int bit = Integer.lowestOneBit(left);
      Type type = CANDIDATES.get(Integer.numberOfTrailingZeros(bit));
      if ((exact & bit) == 0 || !cells.parse(field, type, true)) {
        exact &= ~bit;
        loose &= cells.parse(field, type, false) ? ALL : ~bit;
      }
    }
  }

  void include(ColumnGuess other) {
    exact &= other.exact;
    loose &= other.loose;
    values += other.values;
    bytes += other.bytes;
  }

  boolean isEmpty() {
    return values == 0;
  }

  /** Whether the values are neither numbers, nor times, nor booleans. */
  boolean isText() {
    return loose == 0;
  }

  boolean resembles(ColumnGuess other) {
    return (loose & other.loose) != 0;
  }

  long bytes() {
    return bytes;
  }

  Type type() {
    return isEmpty() || exact == 0
        ? Type.STRING
        : CANDIDATES.get(Integer.numberOfTrailingZeros(exact));
  }
}
