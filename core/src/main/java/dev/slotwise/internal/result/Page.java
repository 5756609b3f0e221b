package dev.slotwise.internal.result;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import java.util.Arrays;

/** One or more rows, immutable and on the heap. */
public final class Page {
  /** A batch of long strings or very many columns becomes several pages of about this size. */
  private static final long TARGET_BYTES = 4 << 20;

  private final PageColumn[] columns;
  private final int count;

  private Page(PageColumn[] columns, int count) {
    this.columns = columns;
    this.count = count;
  }

  /** Copies at least one row of a dense, flat batch, starting at {@code from}. */
  public static Page copyOf(Batch batch, int from) {
    int count = fittingRows(batch, from);
    PageColumn[] columns = new PageColumn[batch.columnCount()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = PageColumn.copyOf(batch.column(i), from, count);
    }
    return new Page(columns, count);
  }

  /** One row of one STRING column. */
  public static Page of(String text) {
    return new Page(new PageColumn[] {PageColumn.of(text)}, 1);
  }

  public int count() {
    return count;
  }

  public int columnCount() {
    return columns.length;
  }

  public PageColumn column(int index) {
    return columns[index];
  }

  /** About the heap that the page takes. */
  public long bytes() {
    return Arrays.stream(columns).mapToLong(PageColumn::heapBytes).sum();
  }

  private static int fittingRows(Batch batch, int from) {
    long fixedBytes = (long) Long.BYTES * Math.max(1, batch.columnCount());
    int most = (int) Math.min(batch.count() - from, Math.max(1, TARGET_BYTES / fixedBytes));
    Vector[] strings =
        Arrays.stream(batch.columns())
            .filter(vector -> vector.type().kind().isView())
            .toArray(Vector[]::new);
    long bytes = 0;
    for (int row = 0; strings.length > 0 && row < most; row++) {
      for (Vector vector : strings) {
        bytes += vector.isNull(from + row) ? 0 : Views.length(vector.address(from + row));
      }
      if (bytes > TARGET_BYTES) {
        return Math.max(1, row);
      }
    }
    return most;
  }
}
