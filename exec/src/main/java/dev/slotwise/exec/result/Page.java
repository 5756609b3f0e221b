package dev.slotwise.exec.result;

import dev.slotwise.exec.type.Type;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One or more rows, immutable and on the heap, in the layout that a {@link BlockPage} has. */
public final class Page {
  private final byte[] bytes;
  private final int count;
  private final List<ColumnLayout> layouts;
  private final PageColumn[] columns;

  Page(byte[] bytes, int count, List<ColumnLayout> layouts) {
    this.bytes = bytes;
    this.count = count;
    this.layouts = layouts;
    this.columns = PageColumn.of(bytes, layouts);
  }

  /** One row of one STRING column. */
  public static Page of(String text) {
    byte[] value = text.getBytes(StandardCharsets.UTF_8);
    ColumnLayout layout = new ColumnLayout(Type.STRING, 1, 0, 0, 8, 16, value.length, List.of());
    ByteBuffer page =
        ByteBuffer.allocate(layout.data() + value.length).order(ByteOrder.LITTLE_ENDIAN);
    page.putLong(1).putInt(0).putInt(value.length).put(value);
    return new Page(page.array(), 1, List.of(layout));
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

  public List<ColumnLayout> layouts() {
    return layouts;
  }

  /** The page itself, not to be changed. */
  public byte[] bytes() {
    return bytes;
  }

  /** A row's values in the boxed forms of their kinds. */
  public List<@Nullable Object> row(int row) {
    List<@Nullable Object> values = new ArrayList<>();
    for (PageColumn column : columns) {
      values.add(column.boxed(row));
    }
    return values;
  }
}
