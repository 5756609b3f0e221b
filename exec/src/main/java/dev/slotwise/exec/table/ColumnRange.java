package dev.slotwise.exec.table;

import dev.slotwise.exec.batch.Values;
import org.jspecify.annotations.Nullable;

/**
 * Says that only rows whose {@code column} is within inclusive bounds are wanted, and so none where
 * it is NULL or NaN. The column is a position in the table. A bound is boxed, or null for none; a
 * decimal bound may have any scale.
 */
public record ColumnRange(int column, @Nullable Object min, @Nullable Object max) {
  /** Whether data within the given bounds, null if unknown, may hold a wanted row. */
  public boolean overlaps(@Nullable Object low, @Nullable Object high) {
    return (min == null || high == null || Values.compare(min, high) <= 0)
        && (max == null || low == null || Values.compare(max, low) >= 0);
  }
}
