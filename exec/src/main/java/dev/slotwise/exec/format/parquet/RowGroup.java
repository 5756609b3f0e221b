package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.table.ColumnRange;
import java.util.List;
import java.util.Map;

/** Some rows of a file, with a chunk for each leaf that can be read. */
record RowGroup(long rows, Map<Integer, Chunk> chunks) {
  Chunk chunk(ParquetColumn leaf) {
    return requireNonNull(chunks.get(leaf.leaf()));
  }

  boolean mayMatch(List<Node> columns, List<ColumnRange> ranges) {
    for (ColumnRange range : ranges) {
      Node column = columns.get(range.column());
      if (column.isLeaf() && !chunk(column.leaves().get(0)).mayMatch(range)) {
        return false;
      }
    }
    return true;
  }

  /** About the bytes that a column's views point to, apart from a dictionary's. */
  long outlineBytes(Node column) {
    long bytes = 0;
    for (ParquetColumn leaf : column.leaves()) {
      Chunk chunk = chunk(leaf);
      if (!column.isLeaf()) {
        long entry =
            leaf.type().kind().isView() && chunk.distinct() > 0
                ? chunk.dictionaryBytes() / chunk.distinct()
                : 0;
        bytes += chunk.rows() * (leaf.type().maxWidth() + Math.min(entry, 1 << 16));
      }
      if (leaf.type().kind().isView() && !chunk.dictionaryOnly()) {
        bytes += chunk.uncompressedBytes();
      }
    }
    return bytes;
  }
}
