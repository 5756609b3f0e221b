package dev.slotwise.exec.operator;

import dev.slotwise.exec.compile.Selector;
import dev.slotwise.exec.table.ColumnStatistics;
import org.jspecify.annotations.Nullable;

/**
 * What a top-N tells the scan that feeds it: rows beyond a bar, which only tightens, are not
 * wanted.
 */
public interface Threshold {
  /** Passes the rows that may still be wanted, by a column of the scan. For one worker. */
  Selector newSelector(int column);

  /** A number that is lower for rows that are wanted more, and that none of these is below. */
  long rank(@Nullable ColumnStatistics rows);

  boolean excludes(long rank);

  /** A threshold on one of a scan's columns. */
  record On(int column, Threshold threshold) {}
}
