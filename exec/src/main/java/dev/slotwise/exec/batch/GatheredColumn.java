package dev.slotwise.exec.batch;

import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import org.jspecify.annotations.Nullable;

/**
 * Picks rows of a vector into a buffer of its own. A dictionary stays one, and strings keep
 * pointing at the source's bytes, so the result lives no longer than the source.
 */
public final class GatheredColumn implements AutoCloseable {
  private static final long BITMAP_BYTES = Validity.bytes(Batch.CAPACITY);

  private final Buffer buffer;

  public GatheredColumn(MemoryAccount account) {
    this.buffer = new Buffer(account);
  }

  /** Puts row {@code rows[i]} at position {@code targets[i]}, which ascend, or at {@code i}. */
  public Vector gather(Vector source, int[] rows, int count, int @Nullable [] targets) {
    return source.form() == Vector.Form.CONSTANT
        ? source
        : OutOfLine.get(() -> copy(source, rows, count, targets));
  }

  private Vector copy(Vector source, int[] rows, int count, int @Nullable [] targets) {
    int extent = targets == null ? count : targets[count - 1] + 1;
    long validity = buffer.reserve(BITMAP_BYTES + (long) extent * source.width());
    long values = validity + BITMAP_BYTES;
    if (targets == null) {
      Gather.dense(source.values(), source.width(), rows, count, values);
    } else {
      Gather.sparse(source.values(), source.width(), rows, count, values, targets);
    }
    validity = gatherValidity(source, rows, count, targets, validity);
    return source.form() == Vector.Form.DICTIONARY
        ? Vector.coded(source.dictionary(), source.width(), values, validity)
        : Vector.flat(source.type(), source.width(), values, validity);
  }

  /** As {@link #gather}, for a source whose rows are the entries of a dictionary. */
  public Vector refer(
      Vector source,
      Dictionary entries,
      long codes,
      int[] rows,
      int count,
      int @Nullable [] targets) {
    long validity =
        source.mayHaveNulls()
            ? gatherValidity(source, rows, count, targets, buffer.reserve(BITMAP_BYTES))
            : 0;
    return Vector.coded(entries, 4, codes, validity);
  }

  private static long gatherValidity(
      Vector source, int[] rows, int count, int @Nullable [] targets, long bitmap) {
    if (!source.mayHaveNulls()) {
      return 0;
    }
    Validity.setAllValid(bitmap, targets == null ? count : targets[count - 1] + 1);
    if (targets == null) {
      Validity.gather(source.validity(), rows, count, bitmap, 0);
      return bitmap;
    }
    for (int i = 0; i < count; i++) {
      if (!Validity.isValid(source.validity(), rows[i])) {
        Validity.setNull(bitmap, targets[i]);
      }
    }
    return bitmap;
  }

  @Override
  public void close() {
    buffer.close();
  }
}
