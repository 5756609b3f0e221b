package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.table.ColumnRange;
import java.util.List;
import java.util.Map;

/** Some rows of a file, with a chunk for each column that can be read. */
record RowGroup(DataFile file, List<ParquetColumn> columns, long rows, Map<Integer, Chunk> chunks) {
  Chunk chunk(int column) {
    return requireNonNull(chunks.get(column));
  }

  boolean mayMatch(List<ColumnRange> ranges) {
    for (ColumnRange range : ranges) {
      Chunk chunk = chunks.get(range.column());
      if (chunk != null && !chunk.mayMatch(range)) {
        return false;
      }
    }
    return true;
  }
}
