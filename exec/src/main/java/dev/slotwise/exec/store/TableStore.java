package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.table.Site;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An engine's tables: in memory while they fit, and in their own files or spill files when not.
 * Safe across threads.
 */
public final class TableStore implements AutoCloseable {
  private static final long LARGEST_SEGMENT = 32 << 20;
  private static final int SEGMENTS_PER_LIMIT = 24;

  private final ChunkPool pool;
  private final SpillSpace space;
  private final long segmentBytes;
  private final AtomicLong lastTable = new AtomicLong();

  public TableStore(MemoryArbiter arbiter, SpillSpace space) {
    this.pool = new ChunkPool(arbiter, "stored tables");
    this.space = space;
    this.segmentBytes = Math.min(LARGEST_SEGMENT, arbiter.limit() / SEGMENTS_PER_LIMIT);
  }

  /** The store of a process that runs tasks for another. */
  static TableStore of(Site site) {
    return site.shared(TableStore.class, () -> new TableStore(site.memory(), site.spill()));
  }

  /** Makes an empty table. The name is only for plans and errors, and need not be unique. */
  public StoredTable create(String name, List<TableColumn> columns) {
    return create(name, columns, null);
  }

  /** As {@link #create(String, List)}; with a folder, the table's segments are filed there. */
  public StoredTable create(
      String name, List<TableColumn> columns, @Nullable SegmentFolder folder) {
    return restore(
        lastTable.incrementAndGet(), TableLayout.of(name, columns), List.of(), Map.of(), folder);
  }

  /** Makes a snapshot as an earlier engine left it. No table may have been created yet. */
  public StoredTable restore(
      long id,
      TableLayout layout,
      List<Slice> slices,
      Map<Integer, DistinctSketch> sketches,
      @Nullable SegmentFolder folder) {
    lastTable.accumulateAndGet(id, Math::max);
    return new StoredTable(new TableSpace(id, this, folder), layout, slices, sketches);
  }

  ChunkPool pool() {
    return pool;
  }

  ChunkFile newSpillFile() {
    return new ChunkFile(space);
  }

  /** The size of the rows, before they are made compact, at which a segment is full. */
  long segmentBytes() {
    return segmentBytes;
  }

  /** Frees the memory of every table. No job may still be running. */
  @Override
  public void close() {
    pool.close();
  }
}
