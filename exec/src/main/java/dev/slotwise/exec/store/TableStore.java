package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.type.Field;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An engine's tables: in memory while they fit, and in spill files when not. Safe across threads.
 */
public final class TableStore implements AutoCloseable {
  private static final long LARGEST_SEGMENT = 32 << 20;
  private static final int SEGMENTS_PER_LIMIT = 24;

  private final ChunkPool pool;
  private final SpillSpace space;
  private final long segmentBytes;
  private final Set<MutableTable> tables = ConcurrentHashMap.newKeySet();

  public TableStore(MemoryArbiter arbiter, SpillSpace space) {
    this.pool = new ChunkPool(arbiter, "stored tables");
    this.space = space;
    this.segmentBytes = Math.min(LARGEST_SEGMENT, arbiter.limit() / SEGMENTS_PER_LIMIT);
  }

  /** Makes an empty table. The name is only for plans and errors, and need not be unique. */
  public MutableTable create(String name, List<Field> fields) {
    MutableTable table = new MutableTable(this, name, List.copyOf(fields));
    tables.add(table);
    return table;
  }

  ChunkPool pool() {
    return pool;
  }

  ChunkFile newFile() {
    return new ChunkFile(space);
  }

  /** The size of the rows, before they are made compact, at which a segment is full. */
  long segmentBytes() {
    return segmentBytes;
  }

  void forget(MutableTable table) {
    tables.remove(table);
  }

  /** Drops every table. No job may still be running. */
  @Override
  public void close() {
    tables.forEach(MutableTable::drop);
    pool.close();
  }
}
