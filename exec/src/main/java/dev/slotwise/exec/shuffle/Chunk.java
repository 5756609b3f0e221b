package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;

/** A part in memory. Its memory goes once it is released and no reader or spill is using it. */
final class Chunk extends Part {
  final Vector[] columns;
  final long heldBytes;
  final long dataBytes;
  final Traffic traffic;
  boolean spilling;

  private final RowBuffer buffer;
  private int users;

  Chunk(RowBuffer buffer, int[] starts, Traffic traffic) {
    super(starts);
    this.buffer = buffer;
    this.columns = buffer.vectors();
    this.heldBytes = buffer.heldBytes();
    this.dataBytes = buffer.dataBytes();
    this.traffic = traffic;
    buffer.trim();
  }

  int nullCount(int column) {
    return buffer.nullCount(column);
  }

  /** The bytes of each partition's strings that are too long for their views. */
  long[] stringBytes() {
    long[] bytes = new long[starts.length - 1];
    if (bytes.length == 1 || buffer.stringBytes() == 0) {
      bytes[0] = buffer.stringBytes();
      return bytes;
    }
    for (Vector column : columns) {
      for (int partition = 0;
          column.type().kind().isView() && partition < bytes.length;
          partition++) {
        for (int row = starts[partition]; row < starts[partition + 1]; row++) {
          int length = column.isNull(row) ? 0 : Views.length(column.address(row));
          bytes[partition] += length > Views.MAX_INLINE ? length : 0;
        }
      }
    }
    return bytes;
  }

  /**
   * How many rows from {@code from} on, at least one and at most {@code most}, fit in some bytes.
   */
  int rowsWithin(int from, int most, long bytes) {
    long fixed = Math.max(1, (dataBytes - buffer.stringBytes()) / rows());
    if (dataBytes <= bytes || buffer.stringBytes() == 0) {
      return (int) Math.max(1, Math.min(most, bytes / fixed));
    }
    long size = 0;
    int rows = 0;
    do {
      size += fixed;
      for (Vector column : columns) {
        if (column.type().kind().isView() && !column.isNull(from + rows)) {
          size += Views.length(column.address(from + rows));
        }
      }
      rows++;
    } while (rows < most && size < bytes);
    return rows;
  }

  boolean canSpill() {
    return !released && !spilling;
  }

  void use() {
    users++;
  }

  void unuse() {
    users--;
    freeIfUnused();
  }

  void release() {
    released = true;
    freeIfUnused();
  }

  private void freeIfUnused() {
    if (released && users == 0) {
      buffer.close();
    }
  }
}
