package dev.slotwise.exec.store;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;
import java.util.ArrayList;
import java.util.List;

/** The rows of one INSERT or CREATE TABLE AS, which nobody sees until all of them are committed. */
public final class Insertion implements TableWriter {
  private final MutableTable table;
  private final TableStore store;
  private final ChunkFile file;
  private final List<SegmentBuilder> parts = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private boolean ended;

  Insertion(MutableTable table, TableStore store) {
    this.table = table;
    this.store = store;
    this.file = store.newFile();
  }

  /** A segment's rows, the room that their buffers have to grow, and one column's encoding. */
  @Override
  public long partBytes() {
    return 3 * store.segmentBytes();
  }

  @Override
  public synchronized Part newPart(MemoryAccount account) {
    SegmentBuilder part = new SegmentBuilder(table, store.segmentBytes(), file, account, this::add);
    parts.add(part);
    return part;
  }

  private synchronized void add(Segment segment) {
    if (ended) {
      segment.release();
    } else {
      segments.add(segment);
    }
  }

  /**
   * Appends the rows to what the table holds now, and returns their number. Every part must have
   * finished. If it throws, the rows are discarded.
   */
  public synchronized long commit() {
    if (ended) {
      throw new IllegalStateException("the insertion has ended");
    }
    try {
      TableSummary summary = new TableSummary(table.encoders().size());
      parts.forEach(part -> summary.add(part.summary()));
      table.append(segments, summary, file);
      return summary.rows();
    } finally {
      discard();
    }
  }

  /** Frees the rows, unless they are committed. No part may still be running. */
  public synchronized void discard() {
    ended = true;
    parts.forEach(SegmentBuilder::close);
    parts.clear();
    segments.forEach(Segment::release);
    segments.clear();
  }
}
