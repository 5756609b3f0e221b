package dev.slotwise.exec.store;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import java.util.ArrayList;
import java.util.List;

/**
 * A table as a catalog holds it: a series of snapshots, of which it owns the latest. Safe across
 * threads; readers never wait for a commit.
 */
public final class MutableTable {
  private final TableStore store;
  private final List<ColumnEncoder> encoders;
  private final ChunkFile file;
  private volatile StoredTable current;
  private volatile boolean dropped;

  MutableTable(TableStore store, String name, List<Field> fields) {
    this.store = store;
    this.encoders = ColumnEncoder.forColumns(fields.size(), store.pool());
    this.file = store.newFile();
    this.current = new StoredTable(name, fields, List.of(), new TableSummary(fields.size()));
  }

  /** The latest snapshot, with no reference: enough to plan with, or to see if a plan is stale. */
  public StoredTable current() {
    return current;
  }

  /** The latest snapshot, with a reference that the caller must release. */
  public StoredTable snapshot() {
    while (true) {
      checkNotDropped();
      StoredTable table = current;
      if (table.tryRetain()) {
        return table;
      }
    }
  }

  /** Starts an INSERT, which the caller must commit or discard. */
  public Insertion newWriter() {
    return new Insertion(this, store);
  }

  /** Frees the rows once no snapshot is held. Dropping again does nothing. */
  public synchronized void drop() {
    if (!dropped) {
      dropped = true;
      current.release();
      store.forget(this);
    }
  }

  List<ColumnEncoder> encoders() {
    return encoders;
  }

  /** Publishes a snapshot that has its own references to {@code added}. */
  synchronized void append(List<Segment> added, TableSummary addedSummary, ChunkFile addedFile) {
    checkNotDropped();
    if (added.isEmpty()) {
      return;
    }
    StoredTable before = current;
    TableSummary summary = new TableSummary(encoders.size());
    summary.add(before.summary());
    summary.add(addedSummary);
    List<Segment> segments = new ArrayList<>(before.segments());
    segments.addAll(added);
    addedFile.forwardTo(file);
    Segment merged = new TailMerge(store, encoders, file).replaceTail(segments, added.size());
    current = new StoredTable(before.name(), before.fields(), segments, summary);
    before.release();
    if (merged != null) {
      merged.release();
    }
  }

  private void checkNotDropped() {
    if (dropped) {
      throw new QueryException(
          SqlState.UNKNOWN_TABLE,
          "Table " + current.name() + " was dropped while the statement ran");
    }
  }
}
