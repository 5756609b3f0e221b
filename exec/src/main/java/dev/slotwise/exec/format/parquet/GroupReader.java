package dev.slotwise.exec.format.parquet;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.CurrentFile;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ScanReader;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One worker's cursor over the pieces of a {@link ParquetScan}. */
final class GroupReader implements ScanReader {
  /** The batches that a list or struct may skip in one step. */
  private static final int SKIPPED_BATCHES = 4;

  private final DataFile source;
  private final List<Node> columns;
  private final List<ParquetScan.Piece> pieces;
  private final PageLoader loader;
  private final CurrentFile file = new CurrentFile();

  /** For each column, one of these two is set. */
  private final @Nullable ColumnReader[] flat;

  private final @Nullable NestedReader[] nested;

  private @Nullable RowGroup group;
  private int batchRows;
  private long row;
  private int rows;
  private long end;

  GroupReader(
      DataFile source, List<Node> columns, List<ParquetScan.Piece> pieces, MemoryAccount account) {
    this.source = source;
    this.columns = columns;
    this.pieces = pieces;
    PageLoader shared = new PageLoader(account);
    this.loader = shared;
    this.flat = new ColumnReader[columns.size()];
    this.nested = new NestedReader[columns.size()];
    int[] codes = new int[Batch.CAPACITY];
    for (int i = 0; i < flat.length; i++) {
      if (columns.get(i).isLeaf()) {
        flat[i] = new ColumnReader(account, shared, codes);
      } else {
        nested[i] =
            new NestedReader(
                columns.get(i),
                leaf -> new LeafCursor(leaf, new ColumnReader(account, shared, codes), codes),
                account);
      }
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void open(int index) {
    ParquetScan.Piece piece = pieces.get(index);
    // A later slice of the same row group keeps the dictionaries and goes on from this page.
    if (piece.group() != group || piece.from() < row + rows) {
      group = null;
      OpenFile in = file.moveTo(source);
      group = piece.group();
      batchRows = ParquetScan.batchRows(columns, group);
      for (int i = 0; i < flat.length; i++) {
        ColumnReader reader = flat[i];
        if (reader == null) {
          requireNonNull(nested[i]).open(in, group);
        } else {
          ParquetColumn leaf = columns.get(i).leaves().get(0);
          reader.open(in, leaf, group.chunk(leaf));
        }
      }
    }
    row = piece.from();
    rows = 0;
    end = piece.to();
  }

  @Override
  public int advance() {
    row += rows;
    rows = 0;
    // Rows of a list are found only by reading its levels, so that is not left to one call.
    for (int i = 0; i < nested.length && row < end; i++) {
      NestedReader reader = nested[i];
      try {
        if (reader != null && reader.approach(row, (long) SKIPPED_BATCHES * batchRows)) {
          return 0;
        }
      } catch (FileFault fault) {
        throw fault.in(Footer.FORMAT, source.path(), columns.get(i).name());
      }
    }
    rows = (int) Math.min(batchRows, end - row);
    return rows == 0 ? -1 : rows;
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    try {
      ColumnReader reader = flat[index];
      return reader != null
          ? reader.read(row, rows, selection, count)
          : requireNonNull(nested[index]).read(row, rows, selection, count);
    } catch (FileFault | QueryException e) {
      throw FileFault.of(e).in(Footer.FORMAT, source.path(), columns.get(index).name());
    }
  }

  @Override
  public void close() {
    Arrays.stream(flat).filter(Objects::nonNull).forEach(ColumnReader::close);
    Arrays.stream(nested).filter(Objects::nonNull).forEach(NestedReader::close);
    loader.close();
    file.close();
  }
}
