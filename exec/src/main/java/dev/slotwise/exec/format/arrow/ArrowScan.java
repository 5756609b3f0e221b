package dev.slotwise.exec.format.arrow;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.BatchSize;
import dev.slotwise.exec.format.file.CurrentFile;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some columns of a file. A piece is a run of record batches, or a slice of a large one that is not
 * compressed.
 */
final class ArrowScan implements Scan {

  private static final long PIECE_ROWS = 32L * Batch.CAPACITY;
  private static final long MOST_SLICES = 4096;

  /** {@code rows} rows, from the row {@code from} of a record batch on. */
  private record Piece(int batch, long from, long rows) {}

  private final DataFile source;
  private final IpcIndex index;
  private final List<Integer> columns;
  private final long batchBytes;
  private final List<Piece> pieces = new ArrayList<>();

  ArrowScan(DataFile source, IpcIndex index, List<Integer> columns, long batchBytes) {
    this.source = source;
    this.index = index;
    this.columns = columns;
    this.batchBytes = batchBytes;
    for (int i = 0; i < index.batches.size(); i++) {
      IpcIndex.Entry entry = index.batches.get(i);
      Piece last = pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
      if (last != null && last.rows + entry.rows() <= PIECE_ROWS) {
        pieces.set(pieces.size() - 1, new Piece(last.batch, last.from, last.rows + entry.rows()));
        continue;
      }
      long step =
          entry.compressed()
              ? entry.rows()
              : (entry.rows() / PIECE_ROWS / MOST_SLICES + 1) * PIECE_ROWS;
      for (long from = 0; from < entry.rows(); from += step) {
        pieces.add(new Piece(i, from, Math.min(step, entry.rows() - from)));
      }
    }
  }

  @Override
  public int pieceCount() {
    return pieces.size();
  }

  @Override
  public long pieceId(int piece) {
    return piece;
  }

  /** What is read, what it is converted to, and a small buffer that was expanded whole. */
  @Override
  public long readerBytes() {
    return 3 * Math.min(BatchSize.BATCH_BYTES, batchBytes);
  }

  @Override
  public ScanReader newReader(MemoryAccount account) {
    return new Reader(account);
  }

  @Override
  public void close() {}

  private final class Reader implements ScanReader, ArrayDecoder.Dictionaries {
    private final MemoryAccount account;
    private final ArrayDecoder decoder;
    private final CurrentFile file = new CurrentFile();
    private List<ArrowArray> arrays = List.of();
    private int batch = -1;
    private int batchRows;
    private long row;
    private int rows;
    private long left;

    Reader(MemoryAccount account) {
      this.account = account;
      this.decoder = new ArrayDecoder(account, this);
    }

    @Override
    public void open(int number) {
      Piece piece = pieces.get(number);
      moveTo(piece.batch);
      row = piece.from;
      rows = 0;
      left = piece.rows;
    }

    private void moveTo(int next) {
      arrays.forEach(ArrowArray::release);
      batch = next;
      row = 0;
      batchRows = Batch.CAPACITY;
      if (columns.isEmpty()) {
        return;
      }
      try {
        arrays = arraysAt(index.batches.get(next).position(), index.fields);
        batchRows = BatchSize.rows(columns.stream().mapToLong(this::rowBytes));
      } catch (FileFault fault) {
        throw fault.in(IpcIndex.FORMAT, source.path());
      }
    }

    private long rowBytes(int column) {
      Type type = index.fields.get(column).stored().type();
      ArrowArray array = arrays.get(column);
      return type.maxWidth()
          + (type.kind().isView() ? array.bytes() / Math.max(1, array.length()) : 0);
    }

    private List<ArrowArray> arraysAt(long position, List<ArrowField> fields) {
      OpenFile in = file.moveTo(source);
      return IpcMessage.parsing(
          () -> requireNonNull(IpcMessage.read(in, position)).arrays(fields, in, account));
    }

    @Override
    public int advance() {
      decoder.reset();
      row += rows;
      left -= rows;
      if (left > 0 && row == index.batches.get(batch).rows()) {
        moveTo(batch + 1);
      }
      rows = (int) Math.min(Math.min(batchRows, left), index.batches.get(batch).rows() - row);
      return rows == 0 ? -1 : rows;
    }

    @Override
    public Vector column(int number, int @Nullable [] selection, int count) {
      ArrowField field = index.fields.get(columns.get(number));
      try {
        return decoder.read(field, arrays.get(columns.get(number)), row, rows);
      } catch (FileFault | QueryException e) {
        throw FileFault.of(e).in(IpcIndex.FORMAT, source.path(), field.name());
      }
    }

    @Override
    public List<?> version(long id) {
      return index.batches.get(batch).dictionaries().getOrDefault(id, List.of());
    }

    @Override
    public ArrowArray open(ArrowField entries, Object position) {
      return arraysAt((Long) position, List.of(entries)).get(0);
    }

    @Override
    public void close() {
      arrays.forEach(ArrowArray::release);
      decoder.close();
      file.close();
    }
  }
}
