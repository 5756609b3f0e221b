package dev.slotwise.exec.format.text;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;

/** The memory of one reader's vectors, which are filled one at a time. */
public final class Columns implements AutoCloseable {
  private final Buffer[] buffers;
  private long values;
  private long bitmap;
  private int rows;
  private boolean hasNulls;

  public Columns(int count, MemoryAccount account) {
    buffers = new Buffer[count];
    Arrays.setAll(buffers, i -> new Buffer(account));
  }

  /** The memory for some fields, with the waste of size classes. */
  public static long bytes(List<Field> fields, List<Integer> columns, int rows) {
    return columns.stream().mapToLong(i -> bytes(fields.get(i).type(), rows)).sum() / 4 * 5;
  }

  private static long bytes(Type type, int rows) {
    return (long) rows * type.maxWidth() + Validity.bytes(rows);
  }

  /** Starts a vector, and returns the address of its values, which have the type's full width. */
  public long start(int index, Type type, int count) {
    rows = count;
    hasNulls = false;
    values = buffers[index].reserve(bytes(type, count));
    bitmap = values + (long) count * type.maxWidth();
    return values;
  }

  public void setNull(int row) {
    if (!hasNulls) {
      hasNulls = true;
      Validity.setAllValid(bitmap, rows);
    }
    Validity.setNull(bitmap, row);
  }

  public Vector finish(Type type) {
    return Vector.flat(type, type.maxWidth(), values, hasNulls ? bitmap : 0);
  }

  @Override
  public void close() {
    Arrays.stream(buffers).forEach(Buffer::close);
  }
}
