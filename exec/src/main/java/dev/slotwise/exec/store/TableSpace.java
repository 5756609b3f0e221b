package dev.slotwise.exec.store;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What all versions of one table share. Safe across threads. */
final class TableSpace {
  final long id;
  final TableStore store;
  final ChunkFile spillFile;

  /** Null unless the table is durable. */
  final @Nullable SegmentFolder folder;

  private final Map<Integer, ColumnEncoder> encoders = new ConcurrentHashMap<>();

  TableSpace(long id, TableStore store, @Nullable SegmentFolder folder) {
    this.folder = folder;
    this.id = id;
    this.store = store;
    this.spillFile = store.newSpillFile();
  }

  ColumnEncoder encoder(TableColumn column) {
    return encoders.computeIfAbsent(column.id(), unused -> new ColumnEncoder(store.pool()));
  }
}
