package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;

/** What rows will take once they are copied into flat columns. */
final class FlatSize {
  private FlatSize() {}

  static long of(Batch batch) {
    int[] positions = batch.positions();
    long bytes = 0;
    for (Vector vector : batch.columns()) {
      bytes += (long) batch.count() * vector.valueWidth();
      if (vector.type().kind().isView()) {
        for (int i = 0; i < batch.count(); i++) {
          int length = vector.isNull(positions[i]) ? 0 : Views.length(vector.address(positions[i]));
          bytes += length > Views.MAX_INLINE ? length : 0;
        }
      }
    }
    return bytes;
  }
}
