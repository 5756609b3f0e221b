package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.batch.Vector;

/** What rows will take once they are copied into flat columns. */
final class FlatSize {
  private FlatSize() {}

  static long of(Batch batch) {
    long bytes = 0;
    for (Vector vector : batch.columns()) {
      bytes += (long) batch.count() * vector.valueWidth();
      if (vector.type().kind().isView()) {
        bytes += Slicer.stringBytes(vector, batch.positions(), 0, batch.count());
      }
    }
    return bytes;
  }
}
