package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads each piece of a scan wholly from memory, in place, or wholly from its segment's file.
 * Columns that are to be cached are decoded before the first row goes out.
 */
final class SegmentReader implements ScanReader {
  private final SegmentScan scan;
  private final MemoryAccount account;
  private final List<@Nullable TableColumn> columns;
  private final @Nullable StoredColumn[] pinned;
  private final @Nullable Vector[] vectors;
  private final int[] inFile;
  private final Arena constants;
  private final Buffer ids;
  private @Nullable LiveRows live;
  private SegmentScan.@Nullable Piece piece;
  private @Nullable ColumnFill fill;
  private @Nullable SegmentFile file;

  /** The columns before this one are pinned or need not be. */
  private int ready;

  private int position;
  private int next;

  SegmentReader(SegmentScan scan, MemoryAccount account) {
    this.scan = scan;
    this.account = account;
    this.columns = scan.columns();
    this.pinned = new StoredColumn[columns.size()];
    this.vectors = new Vector[columns.size()];
    this.inFile = new int[columns.size()];
    this.constants = new Arena(account);
    this.ids = new Buffer(account);
  }

  @Override
  public void open(int index) {
    leavePiece();
    piece = scan.piece(index);
    next = piece.from();
    // With no folder nothing is lost, so a column is read back from a spill only if it is asked
    // for.
    ready = scan.space().folder == null && segment().file() == null ? columns.size() : 0;
  }

  private Segment segment() {
    return requireNonNull(piece).slice().segment();
  }

  @Override
  public int advance() {
    if (ready < columns.size() && !prepare()) {
      return 0;
    }
    SegmentScan.Piece current = requireNonNull(piece);
    position = next;
    if (position >= current.to()) {
      leavePiece();
      return -1;
    }
    int count = file == null ? Math.min(Batch.CAPACITY, current.to() - position) : file.advance();
    if (count < 0) {
      throw new IllegalStateException("a segment's file has too few rows");
    }
    next = position + count;
    return next <= current.from() ? 0 : count;
  }

  /** Works on pinning the columns, and returns whether the rows can be read now. */
  private boolean prepare() {
    if (fill != null) {
      continueFill(fill);
      return false;
    }
    while (ready < columns.size() && tryPin(ready)) {
      ready++;
    }
    if (ready == columns.size()) {
      return true;
    }
    if (scan.mayFill(segment())) {
      fill = new ColumnFill(scan.space(), segment(), requireNonNull(columns.get(ready)), account);
    } else {
      readFromFile();
    }
    return false;
  }

  private void continueFill(ColumnFill current) {
    try {
      if (current.step()) {
        return;
      }
    } catch (QueryException e) {
      // Reading the file takes less memory. If the file is at fault, that will fail anew.
    }
    current.close();
    fill = null;
    if (tryPin(ready)) {
      account.arbiter().relieve();
      ready++;
    } else {
      readFromFile();
    }
  }

  private void readFromFile() {
    unpinAll();
    List<TableColumn> stored = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      TableColumn column = columns.get(i);
      inFile[i] = -1;
      if (column != null && segment().indexOf(column) >= 0) {
        inFile[i] = stored.size();
        stored.add(column);
      }
    }
    file = new SegmentFile(segment(), stored, account);
    ready = columns.size();
    next = 0;
  }

  /** Returns false if the column is only in the file. */
  private boolean tryPin(int index) {
    TableColumn column = columns.get(index);
    int at = column == null ? -1 : segment().indexOf(column);
    if (column == null || at < 0) {
      return true;
    }
    StoredColumn stored = segment().cached(at);
    if (stored == null) {
      return false;
    }
    vectors[index] = stored.pin(column.type());
    if (vectors[index] == null) {
      segment().noteLost(at, stored);
      return false;
    }
    pinned[index] = stored;
    return true;
  }

  @Override
  public Batch present(Batch all) {
    SegmentScan.Piece current = requireNonNull(piece);
    if (current.slice().deleted().isEmpty() && position >= current.from() && next <= current.to()) {
      return all;
    }
    if (live == null) {
      live = new LiveRows();
    }
    return live.select(all, position, current);
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    if (file != null && inFile[index] >= 0) {
      return file.column(inFile[index], selection, count);
    }
    if (vectors[index] == null) {
      TableColumn column = columns.get(index);
      if (column == null) {
        return rowIds();
      }
      if (segment().indexOf(column) < 0) {
        vectors[index] = Values.constant(column.type(), column.initial(), constants);
      } else {
        tryPin(index);
      }
    }
    return requireNonNull(vectors[index]).slice(position);
  }

  private Vector rowIds() {
    long first = RowIdTable.id(requireNonNull(piece).index(), position);
    long address = ids.reserve(8L * Batch.CAPACITY);
    for (int i = 0; i < next - position; i++) {
      OffHeap.putLong(address + 8L * i, first + i);
    }
    return Vector.flat(Type.INT64, 8, address, 0);
  }

  private void unpinAll() {
    for (int i = 0; i < pinned.length; i++) {
      StoredColumn column = pinned[i];
      pinned[i] = null;
      vectors[i] = null;
      if (column != null) {
        column.unpin();
      }
    }
  }

  private void leavePiece() {
    unpinAll();
    constants.reset();
    if (fill != null) {
      fill.close();
      fill = null;
    }
    if (file != null) {
      file.close();
      file = null;
    }
  }

  @Override
  public void close() {
    leavePiece();
    constants.close();
    ids.close();
  }
}
