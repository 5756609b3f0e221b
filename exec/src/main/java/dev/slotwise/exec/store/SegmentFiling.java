package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;
import java.util.ArrayList;
import java.util.List;

/** Writes a segment that is in memory to its file, a little at a time. */
final class SegmentFiling implements AutoCloseable {
  private final Segment segment;
  private final List<TableColumn> columns;
  private final SegmentFolder.Output output;
  private final List<StoredColumn> pinned = new ArrayList<>();
  private final List<Vector> vectors = new ArrayList<>();
  private final Slicer slicer = new Slicer();
  private final long batchBytes;
  private int next;
  private boolean finished;

  SegmentFiling(Segment segment, TableSpace table, MemoryAccount account) {
    this.segment = segment;
    this.columns = segment.layout();
    this.batchBytes = table.store.segmentBytes() / 8;
    this.output =
        requireNonNull(table.folder).create(table.id, columns, table.store.segmentBytes(), account);
  }

  /** Files a small segment on this thread, unless another thread has done so. */
  static void run(Segment segment, TableSpace table) {
    // An interrupt would close the file under the write.
    boolean interrupted = Thread.interrupted();
    try {
      synchronized (segment) {
        if (segment.file() == null) {
          runAll(new SegmentFiling(segment, table, table.store.pool().account()));
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void runAll(SegmentFiling filing) {
    try (filing) {
      boolean more = true;
      while (more) {
        more = filing.step();
      }
    }
  }

  /** Does a few milliseconds of work, and returns whether there is more. */
  boolean step() {
    TableWriter.Part part = output.part();
    if (pinned.size() < columns.size()) {
      StoredColumn column = requireNonNull(segment.cached(pinned.size()));
      vectors.add(requireNonNull(column.pin()));
      pinned.add(column);
    } else if (part.work()) {
      return true;
    } else if (slicer.hasNext()) {
      part.append(slicer.nextBytes(batchBytes));
    } else if (next < segment.rows()) {
      Vector[] batch = vectors.stream().map(whole -> whole.slice(next)).toArray(Vector[]::new);
      slicer.start(new Batch(batch, Math.min(Batch.CAPACITY, segment.rows() - next)));
      next += Batch.CAPACITY;
    } else if (!finished) {
      finished = true;
      part.finish();
    } else {
      segment.filed(output.finish());
      return false;
    }
    return true;
  }

  @Override
  public void close() {
    pinned.forEach(StoredColumn::unpin);
    pinned.clear();
    output.close();
  }
}
