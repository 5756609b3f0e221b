package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.store.ChunkPool.Chunk;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a column of any fixed-width type, as narrow as its values allow. */
final class NumberColumnBuilder implements ColumnBuilder {
  private final Type type;
  private final ChunkPool pool;
  private final RowBuffer staged;

  NumberColumnBuilder(Type type, ChunkPool pool, MemoryAccount account) {
    this.type = type;
    this.pool = pool;
    this.staged = new RowBuffer(List.of(type), account);
  }

  @Override
  public void append(Vector vector, Batch rows) {
    staged.append(rows.with(new Vector[] {vector}));
  }

  @Override
  public long flatBytes() {
    return staged.dataBytes();
  }

  @Override
  public StoredColumn build(@Nullable DistinctSketch sketch, @Nullable ChunkFile home) {
    Vector flat = staged.vectors()[0];
    int rows = staged.count();
    int nulls = staged.nullCount(0);
    NumberSurvey survey = new NumberSurvey(flat, rows, sketch);
    int width = survey.width();
    Chunk chunk =
        pool.create(
            StoredColumn.fixedBytes(rows, width, nulls),
            0,
            home,
            to -> {
              narrow(flat, rows, width, to);
              StoredColumn.copyValidity(flat.validity(), rows, width, to);
            });
    staged.clear();
    ColumnSummary summary = survey.summary(nulls, (long) rows * type.maxWidth());
    return new StoredColumn(type, rows, width, chunk, null, summary);
  }

  private static void narrow(Vector flat, int rows, int width, long to) {
    long from = flat.values();
    int stride = flat.width();
    if (width == stride) {
      OffHeap.copy(from, to, (long) rows * width);
      return;
    }
    // Each word's top is overwritten by the next, and the last one's by the bitmap or by nothing.
    for (int i = 0; i < rows; i++, from += stride, to += width) {
      OffHeap.putLong(to, OffHeap.getLong(from));
    }
  }

  @Override
  public void close() {
    staged.close();
  }
}
