package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.spelling.Digits;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.format.text.Columns;
import dev.slotwise.exec.format.text.RecordReader;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a batch of rows, and parses only the values that are asked for. Each common type has a
 * loop for its commonest spelling, which leaves any other field to {@link Cells}.
 */
final class CsvRecords implements RecordReader {
  private final CsvLayout layout;
  private final TextWindow window;
  private final List<Integer> wanted;
  private final Splitter splitter;
  private final Columns vectors;
  private final Cells cells;
  private final int stride;

  /** For each wanted column, the first bytes of the fields that {@link Cells} must see. */
  private final boolean[][] unusual;

  private int rows;

  CsvRecords(CsvLayout layout, TextWindow window, List<Integer> wanted, MemoryAccount account) {
    this.layout = layout;
    this.window = window;
    this.wanted = wanted;
    this.splitter = new Splitter(window, layout.warnings(), layout.framing(), layout.shape());
    this.vectors = new Columns(wanted.size(), account);
    this.cells = new Cells(layout, window, splitter, vectors, account);
    this.stride = layout.shape().width() + 1;
    this.unusual = new boolean[wanted.size()][];
    Arrays.setAll(unusual, i -> unusualStarts(layout.columns().get(wanted.get(i))));
  }

  private boolean[] unusualStarts(CsvColumn column) {
    boolean[] starts = new boolean[256];
    starts[' '] = true;
    starts[layout.framing().quote()] = true;
    column.nullWords().forEach(word -> starts[(int) (word & 0xFF)] = true);
    byte[] nullText = layout.options().nullText;
    if (nullText != null && nullText.length > 0) {
      starts[nullText[0] & 0xFF] = true;
    }
    return starts;
  }

  @Override
  public int split(int stop) {
    cells.release();
    rows = splitter.split(stop, Splitter.batchRows(stride - 1));
    return rows;
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    int position = wanted.get(index);
    CsvColumn column = layout.columns().get(position);
    Type type = column.type();
    long out = vectors.start(index, type, rows);
    int[] chosen = new Batch(new Vector[0], selection, rows).positions();
    int size = selection == null ? rows : count;
    cells.start(position, out);
    switch (quickKind(column)) {
      case INT64 -> integers(position, chosen, size, out);
      case FLOAT64 -> reals(position, chosen, size, out, column.spelling());
      case DECIMAL -> decimals(position, chosen, size, out, column.spelling());
      case DATE -> dates(position, chosen, size, out);
      case STRING -> texts(position, chosen, size, out, unusual[index]);
      default -> {
        for (int i = 0; i < size; i++) {
          cells.read(chosen[i]);
        }
      }
    }
    return vectors.finish(type);
  }

  /** The kind whose loop suits a column, or BYTES if none does. */
  private Kind quickKind(CsvColumn column) {
    Kind kind = column.type().kind();
    if (kind == Kind.STRING) {
      return column.trims() ? Kind.BYTES : kind;
    }
    // A NULL may be written as -999 or as 1900-01-01.
    byte[] nullText = layout.options().nullText;
    boolean nullLikeValue =
        nullText != null && nullText.length > 0 && "-0123456789".indexOf(nullText[0]) >= 0;
    return nullLikeValue || column.spelling().format() != null ? Kind.BYTES : kind;
  }

  private void integers(int column, int[] chosen, int size, long out) {
    long base = window.address() + 1;
    int[] ends = splitter.ends;
    for (int i = 0; i < size; i++) {
      int row = chosen[i];
      int field = row * stride + column;
      long value = Digits.integer(base + ends[field], ends[field + 1] - ends[field] - 1);
      OffHeap.putLong(out + 8L * row, value);
      if (value == Digits.DECLINED) {
        cells.read(row);
      }
    }
  }

  private void reals(int column, int[] chosen, int size, long out, Spelling spelling) {
    long base = window.address() + 1;
    int[] ends = splitter.ends;
    byte mark = spelling.mark();
    boolean rounded = spelling.rounded();
    for (int i = 0; i < size; i++) {
      int row = chosen[i];
      int field = row * stride + column;
      double value =
          Digits.real(base + ends[field], ends[field + 1] - ends[field] - 1, mark, rounded);
      OffHeap.putDouble(out + 8L * row, value);
      if (Double.isNaN(value)) {
        cells.read(row);
      }
    }
  }

  private void decimals(int column, int[] chosen, int size, long out, Spelling spelling) {
    long base = window.address() + 1;
    int[] ends = splitter.ends;
    byte mark = spelling.mark();
    int precision = spelling.type().precision();
    int scale = spelling.type().scale();
    int width = spelling.type().maxWidth();
    for (int i = 0; i < size; i++) {
      int row = chosen[i];
      int field = row * stride + column;
      int length = ends[field + 1] - ends[field] - 1;
      long value = Digits.decimal(base + ends[field], length, mark, precision, scale);
      OffHeap.putInteger(out + (long) width * row, width, value);
      if (value == Digits.DECLINED) {
        cells.read(row);
      }
    }
  }

  private void dates(int column, int[] chosen, int size, long out) {
    long base = window.address() + 1;
    int[] ends = splitter.ends;
    for (int i = 0; i < size; i++) {
      int row = chosen[i];
      int field = row * stride + column;
      long value = Digits.date(base + ends[field], ends[field + 1] - ends[field] - 1);
      OffHeap.putInt(out + 4L * row, (int) value);
      if (value == Digits.DECLINED) {
        cells.read(row);
      }
    }
  }

  private void texts(int column, int[] chosen, int size, long out, boolean[] unusualStarts) {
    long base = window.address() + 1;
    int[] ends = splitter.ends;
    boolean ascii = splitter.isAscii();
    for (int i = 0; i < size; i++) {
      int row = chosen[i];
      int field = row * stride + column;
      long data = base + ends[field];
      int length = ends[field + 1] - ends[field] - 1;
      if (length > 0
          && !unusualStarts[OffHeap.getByte(data) & 0xFF]
          && (ascii || Utf8.isValid(data, length))) {
        Views.set(out + (long) Views.WIDTH * row, data, length);
      } else {
        cells.read(row);
      }
    }
  }

  @Override
  public void close() {
    vectors.close();
    cells.close();
  }
}
