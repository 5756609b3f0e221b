package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.table.ColumnRange;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is known of some rows of a column without reading them.
 *
 * @param comparable whether any value is neither NULL nor NaN
 * @param min at or below all such values; null if there are none, or it is not known
 * @param max at or above all such values; null if there are none, or no short bound exists
 * @param bytes the size of the values at the type's full width
 */
public record ColumnSummary(
    boolean comparable, @Nullable Object min, @Nullable Object max, long nulls, long bytes)
    implements Serializable {
  public static final ColumnSummary EMPTY = new ColumnSummary(false, null, null, 0, 0);

  /** Of rows that are older than their column. */
  static ColumnSummary ofInitial(TableColumn column, int rows) {
    Object value = column.initial();
    long bytes = (long) rows * column.type().maxWidth();
    return value == null || value.equals(Double.NaN)
        ? new ColumnSummary(false, null, null, value == null ? rows : 0, bytes)
        : new ColumnSummary(true, value, value, 0, bytes);
  }

  boolean mayMatch(ColumnRange range) {
    return comparable && range.overlaps(min, max);
  }

  ColumnSummary plus(ColumnSummary other) {
    ColumnSummary left = comparable ? this : other;
    ColumnSummary right = other.comparable ? other : this;
    return new ColumnSummary(
        left.comparable,
        outer(left.min, right.min, -1),
        outer(left.max, right.max, 1),
        nulls + other.nulls,
        bytes + other.bytes);
  }

  private static @Nullable Object outer(@Nullable Object left, @Nullable Object right, int sign) {
    if (left == null || right == null) {
      return null;
    }
    return Integer.signum(Values.compare(left, right)) == sign ? left : right;
  }
}
