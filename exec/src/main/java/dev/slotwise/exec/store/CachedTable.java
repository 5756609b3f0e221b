package dev.slotwise.exec.store;

import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file and what is cached of it. Filling costs more than reading, so a column of a piece is kept
 * only when it is wanted again, and each time that it is lost or does not fit, it has to be wanted
 * twice as often.
 */
final class CachedTable implements Table {
  private static final int MOST_PATIENCE = 1 << 10;

  private final Table file;
  private final CacheBudget budget;
  private final List<ColumnEncoder> encoders;
  private final Map<PieceColumn, Entry> entries = new HashMap<>();
  private boolean retired;

  /** One column of the piece with this {@link Scan#pieceId}. */
  record PieceColumn(long piece, int column) {}

  private static final class Entry {
    @Nullable StoredColumn column;
    int reads;
    int patience = 1;

    void backOff() {
      reads = 0;
      patience = Math.min(2 * patience, MOST_PATIENCE);
    }
  }

  CachedTable(Table file, ChunkPool pool, CacheBudget budget) {
    this.file = file;
    this.budget = budget;
    this.encoders = ColumnEncoder.forColumns(file.fields().size(), pool);
  }

  @SuppressWarnings("ReferenceEquality") // A changed file is a new object.
  boolean wraps(Table other) {
    return file == other;
  }

  /** A plan over one wrapper of a file is right for any other. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CachedTable that && wraps(that.file);
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(file);
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public List<Field> fields() {
    return file.fields();
  }

  @Override
  public TableStatistics statistics() {
    return file.statistics();
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    TableStatistics statistics = file.statistics();
    long bytes = 0;
    for (int column : columns) {
      long least = statistics.rows() * fields().get(column).type().maxWidth();
      bytes += Math.max(least, statistics.columns().get(column).bytes());
    }
    Scan direct = file.scan(columns, ranges);
    return columns.isEmpty() || !budget.suits(bytes)
        ? direct
        : new CachedScan(this, direct, List.copyOf(columns), budget);
  }

  @Override
  public List<String> warnings(List<Integer> columns) {
    return file.warnings(columns);
  }

  ColumnEncoder encoder(int column) {
    return encoders.get(column);
  }

  /** The cached column, which may turn out to be lost when it is pinned. */
  synchronized @Nullable StoredColumn find(PieceColumn key) {
    Entry entry = entries.get(key);
    return entry == null ? null : entry.column;
  }

  synchronized boolean isWanted(PieceColumn key) {
    Entry entry = entries.get(key);
    return entry != null && entry.reads >= entry.patience;
  }

  /** Notes that the column was read from the file, to the end of the piece. */
  synchronized void noteRead(PieceColumn key) {
    if (!retired) {
      Entry entry = entries.computeIfAbsent(key, unused -> new Entry());
      entry.reads = Math.min(entry.reads + 1, MOST_PATIENCE);
    }
  }

  /** Notes that the column was lost, or could not be filled, in which case it is null. */
  synchronized void noteFailure(PieceColumn key, @Nullable StoredColumn lost) {
    Entry entry = entries.get(key);
    if (entry != null && Objects.equals(entry.column, lost)) {
      entry.backOff();
      entry.column = null;
      if (lost != null) {
        lost.release();
      }
    }
  }

  /** Takes over the caller's reference. */
  synchronized void put(PieceColumn key, StoredColumn column) {
    Entry entry = entries.get(key);
    if (entry == null || entry.column != null) {
      column.release();
    } else {
      entry.column = column;
    }
  }

  /** Frees what is cached. Later scans read the file. */
  synchronized void retire() {
    retired = true;
    for (Entry entry : entries.values()) {
      if (entry.column != null) {
        entry.column.release();
      }
    }
    entries.clear();
  }

  @Override
  public @Nullable Portable portable() {
    return file.portable();
  }
}
