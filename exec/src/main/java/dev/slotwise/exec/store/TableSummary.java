package dev.slotwise.exec.store;

import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.TableStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The running statistics of a table, or of rows on their way into one. Sketches are kept here and
 * not for each segment, so that they take no more heap as the table grows.
 */
final class TableSummary {
  private final ColumnSummary[] columns;
  private final DistinctSketch[] sketches;
  private long rows;

  TableSummary(int columnCount) {
    columns = new ColumnSummary[columnCount];
    sketches = new DistinctSketch[columnCount];
    Arrays.fill(columns, ColumnSummary.EMPTY);
    Arrays.setAll(sketches, column -> new DistinctSketch());
  }

  long rows() {
    return rows;
  }

  DistinctSketch sketch(int column) {
    return sketches[column];
  }

  /** Adds a segment whose values the sketches have already seen. */
  void add(Segment segment) {
    rows += segment.rows();
    for (int i = 0; i < columns.length; i++) {
      columns[i] = columns[i].plus(segment.columns().get(i).summary());
    }
  }

  void add(TableSummary other) {
    rows += other.rows;
    for (int i = 0; i < columns.length; i++) {
      columns[i] = columns[i].plus(other.columns[i]);
      sketches[i].addAll(other.sketches[i]);
    }
  }

  TableStatistics statistics() {
    List<ColumnStatistics> result = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      ColumnSummary column = columns[i];
      long distinct = Math.min(sketches[i].estimate(), rows - column.nulls());
      result.add(
          new ColumnStatistics(
              column.min(), column.max(), column.nulls(), distinct, column.bytes()));
    }
    return new TableStatistics(rows, true, List.copyOf(result));
  }
}
