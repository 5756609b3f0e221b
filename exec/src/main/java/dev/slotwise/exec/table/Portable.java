package dev.slotwise.exec.table;

import java.io.Serializable;
import java.util.List;

/** A table's rows, as other machines that reach the same storage can read them. */
public interface Portable {
  /**
   * Divides a scan into at most {@code most} shares, in the table's order. Each row within {@code
   * ranges} is in exactly one of them.
   */
  List<Share> divide(int most, List<Integer> columns, List<ColumnRange> ranges);

  /** Adds to {@link Table#warnings} what the scans of some columns found elsewhere. */
  default void warn(List<Integer> columns, List<String> warnings) {}

  /** Some of the rows. */
  interface Share extends Serializable {
    /** A table of the same fields. Its scans must be within the ranges that were divided. */
    Table open(Site site);
  }
}
