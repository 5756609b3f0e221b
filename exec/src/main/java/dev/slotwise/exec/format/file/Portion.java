package dev.slotwise.exec.format.file;

import dev.slotwise.exec.table.ColumnStatistics;

/** What is known of one column in some of a table's rows, such as a file or a row group. */
public record Portion(long rows, ColumnStatistics known) {
  public boolean isAllNull() {
    return known.nulls() == rows;
  }
}
