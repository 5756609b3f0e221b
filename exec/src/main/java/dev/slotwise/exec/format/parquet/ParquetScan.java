package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.CurrentFile;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import java.util.ArrayList;
import java.util.Arrays;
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

  private record Piece(long id, RowGroup group, long from, long to) {}

  private final List<Piece> pieces = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private final List<Integer> columns;

  ParquetScan(List<RowGroup> all, List<Integer> columns, List<ColumnRange> ranges) {
    this.columns = List.copyOf(columns);
    for (int i = 0; i < all.size(); i++) {
      RowGroup group = all.get(i);
      if (!group.mayMatch(ranges)) {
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

  @Override
  public int pieceCount() {
    return pieces.size();
  }

  @Override
  public long pieceId(int piece) {
    return pieces.get(piece).id();
  }

  @Override
  public long readerBytes() {
    long held = 0;
    long compressed = 0;
    for (int column : columns) {
      long largest = 0;
      for (RowGroup group : groups) {
        Chunk chunk = group.chunk(column);
        largest = Math.max(largest, columnBytes(group.columns().get(column), chunk));
        compressed = Math.max(compressed, pageBytes(chunk, chunk.end() - chunk.start()));
        compressed = Math.max(compressed, chunk.dictionaryBytes());
      }
      held += largest;
    }
    // Blocks are up to a quarter larger than was asked for.
    return (held + compressed) / 4 * 5;
  }

  /** A page, a dictionary and a batch. The footer has only their sum, so this is an estimate. */
  private static long columnBytes(ParquetColumn column, Chunk chunk) {
    long whole = Math.min(chunk.uncompressedBytes(), Integer.MAX_VALUE);
    int width = column.type().maxWidth();
    long dictionaryPage = Math.min(whole, 4 * chunk.dictionaryBytes());
    long entries = chunk.distinct() > 0 ? chunk.distinct() : dictionaryPage / 8;
    long pages = Math.min(whole, pageBytes(chunk, whole) + dictionaryPage);
    long batchRows = Math.min(chunk.rows(), Batch.CAPACITY);
    return pages + Math.min(entries, whole) * width + 3 * batchRows * width + 2048;
  }

  private static long pageBytes(Chunk chunk, long chunkBytes) {
    long whole = wholePageBytes(chunk, chunkBytes);
    long batch = chunkBytes / Math.max(1, chunk.rows()) * Batch.CAPACITY;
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
    return new Reader(account);
  }

  @Override
  public void close() {}

  private final class Reader implements ScanReader {
    private final PageLoader loader;
    private final ColumnReader[] readers;
    private final CurrentFile file = new CurrentFile();
    private @Nullable RowGroup group;
    private long row;
    private int rows;
    private long end;

    Reader(MemoryAccount account) {
      loader = new PageLoader(account);
      int[] codes = new int[Batch.CAPACITY];
      readers = new ColumnReader[columns.size()];
      Arrays.setAll(readers, i -> new ColumnReader(account, loader, codes));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void open(int index) {
      Piece piece = pieces.get(index);
      // A later slice of the same row group keeps the dictionaries and goes on from this page.
      if (piece.group() != group || piece.from() < row + rows) {
        group = null;
        OpenFile in = file.moveTo(piece.group().file());
        group = piece.group();
        for (int i = 0; i < readers.length; i++) {
          readers[i].open(in, group.columns().get(columns.get(i)), group.chunk(columns.get(i)));
        }
      }
      row = piece.from();
      rows = 0;
      end = piece.to();
    }

    @Override
    public int advance() {
      row += rows;
      rows = (int) Math.min(Batch.CAPACITY, end - row);
      return rows == 0 ? -1 : rows;
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      try {
        return readers[index].read(row, rows, selection, count);
      } catch (ParquetFault fault) {
        RowGroup failed = requireNonNull(group);
        throw fault.in(failed.file().path(), failed.columns().get(columns.get(index)).name());
      }
    }

    @Override
    public void close() {
      for (ColumnReader reader : readers) {
        reader.close();
      }
      loader.close();
      file.close();
    }
  }
}
