package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.type.Kind;
import java.util.List;

/** Compares rows of any vectors by some sort keys. */
public final class RowOrder {
  private final SortKey[] keys;

  public RowOrder(List<SortKey> keys) {
    this.keys = keys.toArray(SortKey[]::new);
  }

  int compare(Vector[] left, int leftRow, Vector[] right, int rightRow) {
    for (SortKey key : keys) {
      Vector a = left[key.column()];
      Vector b = right[key.column()];
      boolean aNull = a.isNull(leftRow);
      boolean bNull = b.isNull(rightRow);
      if (aNull != bNull) {
        return aNull == key.nullsFirst() ? -1 : 1;
      }
      int order = aNull ? 0 : compareValues(a, leftRow, b, rightRow);
      if (order != 0) {
        return key.descending() ? -order : order;
      }
    }
    return 0;
  }

  /** Orders two values of one type that are not NULL. */
  public static int compareValues(Vector a, int i, Vector b, int j) {
    if (a.type().kind().isView()) {
      return Views.compare(a.address(i), b.address(j));
    }
    if (a.valueWidth() == 16 || b.valueWidth() == 16) {
      return a.getInt128(i).compareTo(b.getInt128(j));
    }
    return Long.compare(prefixOf(a, i), prefixOf(b, j));
  }

  /**
   * Sets {@code prefixes[i]} to a number for the row at {@code positions[i]}. A row with a smaller
   * number sorts earlier; equal numbers say nothing.
   */
  public void prefixes(Vector[] columns, int[] positions, int count, long[] prefixes) {
    SortKey key = keys[0];
    Vector vector = columns[key.column()];
    long flip = key.descending() ? -1 : 0;
    if (vector.type().kind().isInteger() && vector.valueWidth() <= 8 && !vector.mayHaveNulls()) {
      Integers.read(vector, positions, count, prefixes);
      for (int i = 0; flip != 0 && i < count; i++) {
        prefixes[i] = ~prefixes[i];
      }
      return;
    }
    long ofNull = key.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
    if (vector.form() == Vector.Form.FLAT && vector.width() <= 8) {
      Integers.read(vector, positions, count, prefixes);
      for (int i = 0; vector.type().kind() == Kind.FLOAT64 && i < count; i++) {
        prefixes[i] = Values.orderedBits(Double.longBitsToDouble(prefixes[i]));
      }
      long validity = vector.validity();
      for (int i = 0; i < count; i++) {
        long valid = validity == 0 ? -1 : -Validity.bit(validity, positions[i]);
        prefixes[i] = ((prefixes[i] ^ flip) & valid) | (ofNull & ~valid);
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      prefixes[i] = vector.isNull(positions[i]) ? ofNull : prefixOf(vector, positions[i]) ^ flip;
    }
  }

  /** The prefix of one value of a key. */
  static long prefix(SortKey key, Vector[] columns, int row) {
    Vector vector = columns[key.column()];
    if (vector.isNull(row)) {
      return key.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
    return key.descending() ? ~prefixOf(vector, row) : prefixOf(vector, row);
  }

  /** On how many leading keys two rows tie, up to {@code most}. */
  int tiedKeys(Vector[] left, int leftRow, Vector[] right, int rightRow, int most) {
    for (int key = 0; key < most; key++) {
      Vector a = left[keys[key].column()];
      Vector b = right[keys[key].column()];
      boolean isNull = a.isNull(leftRow);
      if (isNull != b.isNull(rightRow)
          || (!isNull && compareValues(a, leftRow, b, rightRow) != 0)) {
        return key;
      }
    }
    return most;
  }

  private static long prefixOf(Vector vector, int row) {
    Kind kind = vector.type().kind();
    if (kind.isView()) {
      return stringWord(vector.address(row), 0);
    }
    if (kind == Kind.FLOAT64) {
      return Values.orderedBits(vector.getDouble(row));
    }
    long low = vector.getLong(row);
    if (vector.valueWidth() == 16) {
      long high = OffHeap.getLong(vector.address(row) + 8);
      return high == low >> 63 ? low : high >> 63 ^ Long.MAX_VALUE;
    }
    return low;
  }

  /**
   * Seven bytes of a string from {@code offset} on, and then the number of bytes left, up to 8. As
   * signed numbers, these order strings that agree before the offset.
   */
  static long stringWord(long view, int offset) {
    int left = Views.length(view) - offset;
    long bytes =
        left <= 0
            ? 0
            : OffHeap.getLong(Views.data(view) + offset) & Views.lowBytes(Math.min(left, 7));
    return (Long.reverseBytes(bytes) | Math.min(left, 8)) ^ Long.MIN_VALUE;
  }
}
