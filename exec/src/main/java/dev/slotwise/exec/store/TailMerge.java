package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins the small segments at a table's end. An older one is taken only if it is not much larger
 * than all that follow it, so a row is copied a logarithmic number of times. The result is small
 * enough to be made on the committing thread.
 */
final class TailMerge {
  private static final int MOST_ROWS = 32 << 10;
  private static final long MOST_BYTES = 4 << 20;

  private final MemoryAccount account;
  private final long mostBytes;
  private final List<ColumnEncoder> encoders;
  private final ChunkFile file;

  TailMerge(TableStore store, List<ColumnEncoder> encoders, ChunkFile file) {
    this.account = store.pool().account();
    this.mostBytes = Math.min(MOST_BYTES, store.segmentBytes());
    this.encoders = encoders;
    this.file = file;
  }

  /**
   * Replaces some segments at the end of the list by one, and returns it with a reference; or
   * returns null and changes nothing. The last {@code added} segments are new.
   */
  @Nullable Segment replaceTail(List<Segment> segments, int added) {
    int first = segments.size();
    int rows = 0;
    long bytes = 0;
    for (; first > 0; first--) {
      Segment segment = segments.get(first - 1);
      boolean older = first <= segments.size() - added;
      bytes += segment.fullBytes();
      if ((older && segment.rows() > 2 * rows)
          || rows + segment.rows() > MOST_ROWS
          || bytes > mostBytes) {
        break;
      }
      rows += segment.rows();
    }
    List<Segment> tail = segments.subList(first, segments.size());
    Segment merged = tail.size() < 2 ? null : tryMerge(tail, rows);
    if (merged != null) {
      tail.clear();
      segments.add(merged);
    }
    return merged;
  }

  private @Nullable Segment tryMerge(List<Segment> tail, int rows) {
    List<StoredColumn> columns = new ArrayList<>();
    try {
      for (int i = 0; i < encoders.size(); i++) {
        columns.add(mergeColumn(tail, i, rows));
      }
      return new Segment(rows, columns);
    } catch (QueryException e) {
      // The rows are safe as they are, so a lack of memory or disk must not fail the commit.
      columns.forEach(StoredColumn::release);
      return null;
    }
  }

  private StoredColumn mergeColumn(List<Segment> tail, int index, int rows) {
    Type type = tail.get(0).columns().get(index).type();
    try (RowBuffer joined = new RowBuffer(List.of(type), account)) {
      joined.expect(rows);
      for (Segment segment : tail) {
        StoredColumn column = segment.columns().get(index);
        Vector whole = requireNonNull(column.pin());
        try {
          for (int from = 0; from < segment.rows(); from += Batch.CAPACITY) {
            int count = Math.min(Batch.CAPACITY, segment.rows() - from);
            joined.append(new Batch(new Vector[] {whole.slice(from)}, count));
          }
        } finally {
          column.unpin();
        }
      }
      return encoders.get(index).encode(joined.vectors()[0], rows, null, file, account);
    }
  }
}
