package dev.slotwise.exec.result;

import dev.slotwise.exec.batch.Gather;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Writes one column of a page in two passes: the first finds its size, and the second fills zeroed
 * memory. A value is given as the address of its bytes, which is 0 for NULL.
 */
final class ColumnWriter {
  /** What Arrow asks of a buffer's address, and enough for a 128-bit decimal. */
  private static final int ALIGNMENT = 16;

  private final Type type;
  private final Kind kind;
  private final int width;
  private final ColumnWriter[] children;

  private long count;
  private long dataBytes;
  private long validity;
  private long offsets;
  private long data;

  private long page;
  private int row;
  private int end;

  ColumnWriter(Type type) {
    this.type = type;
    this.kind = type.kind();
    this.width = Nested.widthOf(type);
    this.children = new ColumnWriter[type.fields().size()];
    Arrays.setAll(children, i -> new ColumnWriter(type.item(i)));
  }

  void measure(Vector vector, int[] positions, int rows) {
    if (width > 0) {
      count += rows;
      return;
    }
    for (int i = 0; i < rows; i++) {
      long view = vector.isNull(positions[i]) ? 0 : vector.address(positions[i]);
      measure(view == 0 ? 0 : Views.data(view), view == 0 ? 0 : Views.length(view));
    }
  }

  private void measure(long value, int length) {
    count++;
    if (!kind.isNested()) {
      dataBytes +=
          kind == Kind.INTERVAL && value != 0 ? intervalText(value, length).length : length;
    } else if (kind == Kind.ARRAY && children[0].width > 0) {
      children[0].count += items(value);
    } else {
      for (int i = 0, items = items(value); i < items; i++) {
        long item = item(value, i);
        child(i).measure(item, item == 0 ? 0 : Nested.length(value, i));
      }
    }
  }

  /** Puts the buffers after the first {@code taken} bytes of the page, and returns their end. */
  long place(long taken) {
    if (width > 0) {
      dataBytes = kind == Kind.BOOL ? (count + 7) >>> 3 : count * width;
    }
    validity = taken;
    offsets = aligned(validity + Validity.bytes(count));
    data = aligned(offsets + (ColumnLayout.hasOffsets(type) ? Integer.BYTES * (count + 1) : 0));
    long next = aligned(data + dataBytes);
    for (ColumnWriter child : children) {
      next = child.place(next);
    }
    return next;
  }

  /** Writes the rows that were measured into the page at {@code address}. */
  ColumnLayout write(long address, Vector vector, int[] positions, int rows) {
    start(address);
    if (width == 0) {
      for (int i = 0; i < rows; i++) {
        long view = vector.isNull(positions[i]) ? 0 : vector.address(positions[i]);
        write(view == 0 ? 0 : Views.data(view), view == 0 ? 0 : Views.length(view));
      }
    } else if (vector.form() == Vector.Form.FLAT
        && !vector.mayHaveNulls()
        && kind != Kind.BOOL
        && vector.width() <= width) {
      Validity.setAllValid(page + validity, rows);
      Gather.dense(vector.values(), vector.width(), positions, rows, page + data);
      if (vector.width() < width) {
        Gather.widen(page + data, rows, vector.width(), width);
      }
    } else {
      int sourceWidth = vector.valueWidth();
      for (int i = 0; i < rows; i++) {
        write(vector.isNull(positions[i]) ? 0 : vector.address(positions[i]), sourceWidth);
      }
    }
    return layout();
  }

  private void start(long address) {
    page = address;
    for (ColumnWriter child : children) {
      child.start(address);
    }
  }

  private void write(long value, int length) {
    if (kind.isNested()) {
      int items = items(value);
      for (int i = 0; i < items; i++) {
        long item = item(value, i);
        child(i).write(item, item == 0 ? 0 : Nested.length(value, i));
      }
      end += items;
    } else if (value != 0) {
      writeScalar(value, length);
    }
    if (value != 0) {
      Validity.setValid(page + validity, row);
    }
    row++;
    if (width == 0 && kind != Kind.STRUCT) {
      OffHeap.putInt(page + offsets + (long) Integer.BYTES * row, end);
    }
  }

  private void writeScalar(long value, int length) {
    if (kind == Kind.INTERVAL) {
      byte[] text = intervalText(value, length);
      OffHeap.copy(text, 0, page + data + end, text.length);
      end += text.length;
    } else if (width == 0) {
      copyText(value, page + data + end, length);
      end += length;
    } else if (kind == Kind.BOOL) {
      if (OffHeap.getByte(value) != 0) {
        Validity.setValid(page + data, row);
      }
    } else if (length == 16) {
      OffHeap.copy(value, page + data + 16L * row, 16);
    } else {
      OffHeap.putInteger(
          page + data + (long) width * row, width, OffHeap.getInteger(value, length));
    }
  }

  private static void copyText(long from, long to, int length) {
    if (length >= Long.BYTES) {
      OffHeap.copy(from, to, length);
      return;
    }
    for (int i = 0; i < length; i++) {
      OffHeap.putByte(to + i, OffHeap.getByte(from + i));
    }
  }

  private ColumnLayout layout() {
    ColumnLayout[] parts = new ColumnLayout[children.length];
    Arrays.setAll(parts, i -> children[i].layout());
    return new ColumnLayout(
        type,
        (int) count,
        Validity.countNulls(page + validity, (int) count),
        (int) validity,
        (int) offsets,
        (int) data,
        (int) dataBytes,
        List.of(parts));
  }

  /** In Arrow a STRUCT that is NULL still has a place in each of its fields. */
  private int items(long value) {
    return kind == Kind.STRUCT ? children.length : value == 0 ? 0 : Nested.count(value);
  }

  private static long item(long value, int index) {
    return value == 0 || Nested.isNull(value, index) ? 0 : Nested.address(value, index);
  }

  private ColumnWriter child(int item) {
    return children[kind == Kind.ARRAY ? 0 : item];
  }

  private static byte[] intervalText(long value, int length) {
    byte[] bytes = new byte[length];
    OffHeap.copy(value, bytes, 0, length);
    return Interval.of(bytes).toString().getBytes(StandardCharsets.UTF_8);
  }

  private static long aligned(long offset) {
    return (offset + ALIGNMENT - 1) & -ALIGNMENT;
  }
}
