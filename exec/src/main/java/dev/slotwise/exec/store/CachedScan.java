package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.store.CachedTable.PieceColumn;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads each piece wholly from the cache or wholly from the file. A piece that is due to be cached
 * is filled before its first row goes out, so a fill that fails costs time and nothing else.
 */
final class CachedScan implements Scan {
  /** Filling takes a few times as long as reading, so it is spread over this many scans. */
  private static final int SCANS_TO_FILL = 3;

  private final CachedTable table;
  private final Scan direct;
  private final List<Integer> columns;
  private final CacheBudget budget;
  private final AtomicInteger fillsLeft;

  CachedScan(CachedTable table, Scan direct, List<Integer> columns, CacheBudget budget) {
    this.table = table;
    this.direct = direct;
    this.columns = columns;
    this.budget = budget;
    this.fillsLeft = new AtomicInteger(direct.pieceCount() / SCANS_TO_FILL + 2);
  }

  @Override
  public int pieceCount() {
    return direct.pieceCount();
  }

  @Override
  public @Nullable ColumnStatistics statistics(int piece, int index) {
    return direct.statistics(piece, index);
  }

  @Override
  public Map<Integer, @Nullable Object> constants(int piece) {
    return direct.constants(piece);
  }

  @Override
  public long pieceId(int piece) {
    return direct.pieceId(piece);
  }

  @Override
  public long readerBytes() {
    return direct.readerBytes();
  }

  @Override
  public ScanReader newReader(MemoryAccount account) {
    return new Reader(account);
  }

  @Override
  public void close() {
    direct.close();
  }

  private final class Reader implements ScanReader {
    private final MemoryAccount account;
    private final List<StoredColumn> pinned = new ArrayList<>();
    private final List<Vector> vectors = new ArrayList<>();
    private @Nullable ScanReader file;
    private @Nullable PieceFill fill;
    private List<PieceColumn> keys = List.of();
    private int piece;
    private int position;
    private int next;

    Reader(MemoryAccount account) {
      this.account = account;
    }

    @Override
    public void open(int index) {
      leavePiece();
      piece = index;
      next = 0;
      long id = direct.pieceId(index);
      keys =
          id < 0 ? List.of() : columns.stream().map(column -> new PieceColumn(id, column)).toList();
      if (pinAll()) {
        budget.hits.increment();
      } else {
        budget.misses.increment();
        startFill(openFile());
      }
    }

    private ScanReader openFile() {
      if (file == null) {
        file = direct.newReader(account);
      }
      file.open(piece);
      return file;
    }

    private boolean pinAll() {
      for (PieceColumn key : keys) {
        StoredColumn column = table.find(key);
        if (column == null || !budget.tryHold(column.memoryBytes())) {
          continue;
        }
        Vector vector = column.pin();
        if (vector == null) {
          budget.letGo(column.memoryBytes());
          table.noteFailure(key, column);
        } else {
          pinned.add(column);
          vectors.add(vector);
        }
      }
      if (pinned.size() < keys.size()) {
        leavePiece();
      }
      return !pinned.isEmpty();
    }

    private void startFill(ScanReader source) {
      List<Integer> missing =
          IntStream.range(0, keys.size())
              .filter(i -> table.find(keys.get(i)) == null)
              .boxed()
              .toList();
      List<PieceColumn> missingKeys = missing.stream().map(keys::get).toList();
      if (!missing.isEmpty()
          && missingKeys.stream().allMatch(table::isWanted)
          && fillsLeft.getAndDecrement() > 0) {
        fill = new PieceFill(table, budget, account, source, missing, missingKeys);
      }
    }

    @Override
    public int advance() {
      if (fill != null) {
        continueFill(fill);
        return 0;
      }
      if (pinned.isEmpty()) {
        int count = requireNonNull(file).advance();
        if (count < 0) {
          keys.forEach(table::noteRead);
        }
        return count;
      }
      position = next;
      next = Math.min(pinned.get(0).rows(), next + Batch.CAPACITY);
      return next > position ? next - position : -1;
    }

    private void continueFill(PieceFill current) {
      try {
        if (current.step()) {
          return;
        }
      } catch (QueryException e) {
        // The query may not need the value or the memory at fault. If it does, it will fail anew.
        closeFile();
      }
      leavePiece();
      if (!pinAll()) {
        openFile();
      }
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      return pinned.isEmpty()
          ? requireNonNull(file).column(index, selection, count)
          : vectors.get(index).slice(position);
    }

    private void leavePiece() {
      if (fill != null) {
        fill.close();
        fill = null;
      }
      for (StoredColumn column : pinned) {
        column.unpin();
        budget.letGo(column.memoryBytes());
      }
      pinned.clear();
      vectors.clear();
    }

    private void closeFile() {
      if (file != null) {
        file.close();
        file = null;
      }
    }

    @Override
    public void close() {
      leavePiece();
      closeFile();
    }
  }
}
