package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.format.file.BatchSize;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.CompressionCodec;
import org.jspecify.annotations.Nullable;

/** Some columns of some row groups. A piece is a row group, or a slice of a large one. */
final class ParquetScan implements Scan {
  private static final long PIECE_ROWS = 32L * Batch.CAPACITY;
  private static final long MOST_SLICES = 1024;

  /** A slice starts inside a page that its neighbour also decompresses, so it should span a few. */
  private static final int PAGES_PER_SLICE = 4;

  /** Assumed where the footer does not count pages. Writers mostly aim at 1 MB. */
  private static final long LARGE_PAGE_BYTES = 4 << 20;

  record Piece(long id, RowGroup group, long from, long to) {}

  private final List<Piece> pieces = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private final DataFile file;
  private final List<Node> columns;

  ParquetScan(Footer footer, List<Node> columns, List<ColumnRange> ranges) {
    this.file = footer.file();
    this.columns = columns;
    for (int i = 0; i < footer.groups().size(); i++) {
      RowGroup group = footer.groups().get(i);
      if (!group.mayMatch(footer.columns(), ranges)) {
        continue;
      }
      groups.add(group);
      long pages = group.chunks().values().stream().mapToLong(Chunk::dataPages).max().orElse(0);
      long slices = Math.min(group.rows() / PIECE_ROWS, pages / PAGES_PER_SLICE);
      long rows = group.rows() / Math.max(1, Math.min(slices, MOST_SLICES));
      long step = (rows / Batch.CAPACITY + 1) * Batch.CAPACITY;
      for (long from = 0; from < group.rows(); from += step) {
        long id = i * MOST_SLICES + from / step;
        pieces.add(new Piece(id, group, from, Math.min(group.rows(), from + step)));
      }
    }
  }

  static int batchRows(List<Node> columns, RowGroup group) {
    return BatchSize.rows(
        columns.stream()
            .mapToLong(
                column -> column.type().maxWidth() + group.outlineBytes(column) / group.rows()));
  }

  @Override
  public int pieceCount() {
    return pieces.size();
  }

  @Override
  public long pieceId(int piece) {
    return pieces.get(piece).id();
  }

  @Override
  public @Nullable ColumnStatistics statistics(int piece, int index) {
    Node column = columns.get(index);
    if (!column.isLeaf()) {
      return null;
    }
    // The piece may be a slice of the chunk, where only a count of no NULLs still holds.
    Chunk chunk = pieces.get(piece).group().chunk(column.leaves().get(0));
    return new ColumnStatistics(
        chunk.bounds().min(), chunk.bounds().max(), chunk.nulls() == 0 ? 0 : -1, -1, 0);
  }

  @Override
  public long readerBytes() {
    long held = 0;
    long compressed = 0;
    int[] batchRows = groups.stream().mapToInt(group -> batchRows(columns, group)).toArray();
    for (Node column : columns) {
      long largest = 0;
      for (int i = 0; i < groups.size(); i++) {
        RowGroup group = groups.get(i);
        long rows = Math.min(group.rows(), batchRows[i]);
        long bytes =
            column.isLeaf()
                ? 0
                : 2
                    * Math.min(
                        BatchSize.COLUMN_BYTES, group.outlineBytes(column) / group.rows() * rows);
        for (ParquetColumn leaf : column.leaves()) {
          Chunk chunk = group.chunk(leaf);
          bytes += leafBytes(leaf, chunk, column.isLeaf() ? rows : LeafCursor.BLOCK);
          compressed = Math.max(compressed, pageBytes(chunk, chunk.end() - chunk.start(), rows));
          compressed = Math.max(compressed, chunk.dictionaryBytes());
        }
        largest = Math.max(largest, bytes);
      }
      held += largest;
    }
    // Blocks are up to a quarter larger than was asked for.
    return (held + compressed) / 4 * 5;
  }

  /** A page, a dictionary and a batch. The footer has only their sum, so this is an estimate. */
  private static long leafBytes(ParquetColumn column, Chunk chunk, long batchRows) {
    long whole = Math.min(chunk.uncompressedBytes(), Integer.MAX_VALUE);
    int width = column.type().maxWidth();
    long dictionaryPage = Math.min(whole, 4 * chunk.dictionaryBytes());
    long entries = chunk.distinct() > 0 ? chunk.distinct() : dictionaryPage / 8;
    long pages = Math.min(whole, pageBytes(chunk, whole, batchRows) + dictionaryPage);
    return pages + Math.min(entries, whole) * width + 3 * batchRows * width + 2048;
  }

  private static long pageBytes(Chunk chunk, long chunkBytes, long batchRows) {
    long whole = wholePageBytes(chunk, chunkBytes);
    long batch = chunkBytes / Math.max(1, chunk.rows()) * batchRows;
    return chunk.codec() == CompressionCodec.SNAPPY
        ? Math.min(whole, PageWindow.BYTES + 2 * batch)
        : whole;
  }

  private static long wholePageBytes(Chunk chunk, long chunkBytes) {
    if (chunk.dataPages() < 0) {
      return Math.min(chunkBytes, LARGE_PAGE_BYTES);
    }
    return chunk.dataPages() > 2 ? 2 * chunkBytes / chunk.dataPages() : chunkBytes;
  }

  @Override
  public ScanReader newReader(MemoryAccount account) {
    return new GroupReader(file, columns, pieces, account);
  }

  @Override
  public void close() {}
}
