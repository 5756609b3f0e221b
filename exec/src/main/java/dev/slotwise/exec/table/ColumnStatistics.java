package dev.slotwise.exec.table;

import org.jspecify.annotations.Nullable;

/**
 * What has been measured of a column. An unknown count is -1 and an unknown bound is null.
 *
 * @param min a boxed value at or below every value that is neither NULL nor NaN
 * @param max a boxed value at or above every such value
 * @param nulls the number of NULLs, estimated once rows are deleted; it is 0 only if there are
 *     none, and then the planner drops NULL handling
 * @param distinct an estimate of the number of distinct values
 * @param bytes the size of the column's values when decoded, perhaps estimated
 */
public record ColumnStatistics(
    @Nullable Object min, @Nullable Object max, long nulls, long distinct, long bytes) {}
